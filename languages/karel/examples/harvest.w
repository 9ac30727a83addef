Dimension: (6, 4)
Beeper: (1, 2); 1
Beeper: (2, 2); 1
Beeper: (2, 3); 3
Beeper: (2, 4); 1
Beeper: (3, 1); 1
Beeper: (3, 2); 4
Beeper: (3, 4); 2
Beeper: (4, 1); 2
Beeper: (4, 3); 1
Beeper: (5, 2); 1
Beeper: (5, 3); 1
Beeper: (5, 4); 1
Beeper: (6, 1); 1
Beeper: (6, 3); 2
Karel: (1, 1); east
BeeperBag: 0
