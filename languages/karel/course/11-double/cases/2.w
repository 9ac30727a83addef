Dimension: (4, 2)
Beeper: (2, 1); 1
Karel: (2, 1); east
BeeperBag: INFINITY
