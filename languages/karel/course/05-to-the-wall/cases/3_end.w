Dimension: (4, 2)
Beeper: (4, 1); 1
Karel: (4, 1); east
BeeperBag: 1
