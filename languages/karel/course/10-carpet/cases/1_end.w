Dimension: (4, 3)
Beeper: (1, 1); 1
Beeper: (1, 2); 1
Beeper: (1, 3); 1
Beeper: (2, 1); 1
Beeper: (2, 2); 1
Beeper: (2, 3); 1
Beeper: (3, 1); 1
Beeper: (3, 2); 1
Beeper: (3, 3); 1
Beeper: (4, 1); 1
Beeper: (4, 2); 1
Beeper: (4, 3); 1
Karel: (1, 1); east
BeeperBag: INFINITY
