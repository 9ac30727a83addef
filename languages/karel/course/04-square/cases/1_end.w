Dimension: (4, 3)
Beeper: (1, 1); 1
Beeper: (1, 3); 1
Beeper: (3, 1); 1
Beeper: (3, 3); 1
Karel: (1, 1); east
BeeperBag: 4
