Dimension: (6, 2)
Beeper: (6, 1); 6
Karel: (6, 1); east
BeeperBag: 0
