Dimension: (6, 3)
Wall: (4, 1); west
Wall: (4, 2); south
Wall: (5, 2); south
Wall: (6, 2); south
Beeper: (4, 2); 1
Karel: (5, 2); east
BeeperBag: 3
