Dimension: (5, 2)
Beeper: (3, 1); 1
Karel: (1, 1); east
BeeperBag: 0
