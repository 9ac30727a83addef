Dimension: (8, 2)
Beeper: (4, 1); 1
Karel: (4, 1); west
BeeperBag: 0
