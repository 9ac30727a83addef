Dimension: (5, 2)
Beeper: (1, 1); 4
Beeper: (5, 1); 5
Karel: (1, 1); east
BeeperBag: 0
