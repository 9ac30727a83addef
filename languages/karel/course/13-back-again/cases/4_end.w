Dimension: (8, 2)
Beeper: (5, 1); 1
Karel: (5, 1); west
BeeperBag: 0
