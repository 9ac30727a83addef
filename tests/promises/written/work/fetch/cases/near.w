Dimension: (6, 3)
Wall: (2, 2); south
Beeper: (3, 1); 1
Karel: (1, 1); east
BeeperBag: 0
