Dimension: (7, 2)
Beeper: (7, 1); 14
Karel: (7, 1); east
BeeperBag: 0
