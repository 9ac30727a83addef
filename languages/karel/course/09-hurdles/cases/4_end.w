Dimension: (7, 4)
Wall: (2, 1); west
Wall: (3, 1); west
Wall: (3, 2); west
Wall: (4, 1); west
Wall: (4, 2); west
Wall: (4, 3); west
Wall: (5, 1); west
Wall: (5, 2); west
Wall: (5, 3); west
Wall: (6, 1); west
Wall: (6, 2); west
Wall: (7, 1); west
Beeper: (7, 1); 1
Karel: (7, 1); east
BeeperBag: 0
