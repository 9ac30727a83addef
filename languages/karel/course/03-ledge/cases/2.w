Dimension: (6, 3)
Wall: (4, 1); west
Wall: (4, 2); south
Wall: (5, 2); south
Wall: (6, 2); south
Karel: (2, 1); east
BeeperBag: 3
