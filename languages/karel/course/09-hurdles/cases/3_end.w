Dimension: (6, 4)
Beeper: (6, 1); 1
Karel: (6, 1); east
BeeperBag: 0
