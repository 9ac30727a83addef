Dimension: (6, 3)
Beeper: (3, 1); 1
Beeper: (3, 3); 1
Beeper: (5, 1); 1
Beeper: (5, 3); 1
Karel: (5, 3); west
BeeperBag: 4
