Dimension: (5, 3)
Wall: (1, 2); south
Wall: (2, 2); south
Wall: (2, 3); west
Wall: (3, 2); west
Wall: (3, 3); south
Wall: (4, 1); west
Wall: (4, 2); south
Wall: (5, 2); west
Karel: (1, 3); east
BeeperBag: 0
