Dimension: (5, 3)
Beeper: (2, 1); 1
Beeper: (2, 3); 1
Beeper: (4, 1); 1
Beeper: (4, 3); 1
Karel: (4, 1); north
BeeperBag: 4
