Dimension: (8, 2)
Beeper: (3, 1); 1
Karel: (3, 1); west
BeeperBag: 0
