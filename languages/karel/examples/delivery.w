Dimension: (8, 3)
Wall: (5, 2); west
Wall: (5, 3); south
Wall: (6, 2); west
Wall: (6, 3); south
Wall: (7, 2); west
Wall: (7, 3); south
Wall: (8, 2); west
Wall: (8, 3); south
Beeper: (2, 1); 1
Beeper: (3, 1); 2
Beeper: (4, 1); 1
Karel: (1, 1); east
BeeperBag: 0
