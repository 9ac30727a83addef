Dimension: (5, 3)
Wall: (1, 2); south
Wall: (1, 3); south
Beeper: (4, 2); 1
Karel: (1, 2); east
BeeperBag: 0
