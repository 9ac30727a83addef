Dimension: (11, 2)
Beeper: (6, 1); 1
Karel: (6, 1); east
BeeperBag: 1
