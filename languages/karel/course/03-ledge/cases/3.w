Dimension: (7, 3)
Wall: (5, 1); west
Wall: (5, 2); south
Wall: (6, 2); south
Wall: (7, 2); south
Karel: (3, 1); east
BeeperBag: INFINITY
