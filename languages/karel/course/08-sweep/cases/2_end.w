Dimension: (5, 2)
Beeper: (5, 1); 9
Karel: (5, 1); east
BeeperBag: 0
