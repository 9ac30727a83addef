Dimension: (8, 2)
Beeper: (6, 1); 1
Karel: (5, 1); east
BeeperBag: 0
