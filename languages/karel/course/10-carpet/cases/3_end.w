Dimension: (1, 3)
Beeper: (1, 1); 1
Beeper: (1, 2); 1
Beeper: (1, 3); 1
Karel: (1, 1); east
BeeperBag: INFINITY
