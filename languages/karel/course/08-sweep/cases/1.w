Dimension: (6, 2)
Beeper: (2, 1); 3
Beeper: (4, 1); 1
Beeper: (5, 1); 2
Karel: (1, 1); east
BeeperBag: 0
