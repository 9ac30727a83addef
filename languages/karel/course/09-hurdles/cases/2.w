Dimension: (5, 4)
Wall: (2, 1); west
Wall: (2, 2); west
Wall: (2, 3); west
Wall: (4, 1); west
Wall: (5, 1); west
Wall: (5, 2); west
Beeper: (5, 1); 1
Karel: (1, 1); east
BeeperBag: 0
