Dimension: (8, 2)
Beeper: (6, 1); 1
Karel: (3, 1); east
BeeperBag: 0
