Dimension: (6, 3)
Beeper: (5, 1); 1
Karel: (5, 1); east
BeeperBag: 2
