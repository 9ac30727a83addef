Dimension: (5, 2)
Beeper: (1, 2); 1
Karel: (5, 2); east
BeeperBag: 0
