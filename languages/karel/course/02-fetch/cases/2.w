Dimension: (5, 2)
Beeper: (1, 2); 1
Beeper: (3, 2); 1
Karel: (5, 2); west
BeeperBag: 0
