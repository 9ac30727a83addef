Dimension: (8, 2)
Beeper: (8, 1); 1
Karel: (1, 1); east
BeeperBag: 0
