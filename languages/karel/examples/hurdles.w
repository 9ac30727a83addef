Dimension: (8, 5)
Wall: (3, 1); west
Wall: (5, 1); west
Wall: (5, 2); west
Wall: (5, 3); west
Wall: (6, 1); west
Wall: (6, 2); west
Wall: (8, 1); west
Beeper: (8, 1); 1
Karel: (1, 1); east
BeeperBag: 0
