Dimension: (7, 2)
Beeper: (2, 1); 1
Beeper: (3, 1); 1
Beeper: (5, 1); 1
Karel: (7, 1); east
BeeperBag: INFINITY
