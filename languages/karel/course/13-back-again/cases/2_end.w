Dimension: (8, 2)
Beeper: (2, 1); 1
Karel: (2, 1); west
BeeperBag: 0
