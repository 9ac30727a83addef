Dimension: (6, 3)
Beeper: (5, 1); 2
Karel: (1, 1); east
BeeperBag: 1
