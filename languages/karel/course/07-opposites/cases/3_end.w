Dimension: (5, 2)
Beeper: (5, 1); 1
Karel: (5, 1); east
BeeperBag: INFINITY
