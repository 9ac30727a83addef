Dimension: (4, 4)
Wall: (1, 4); south
Wall: (2, 1); west
Wall: (2, 2); west
Wall: (2, 3); south
Wall: (3, 2); south
Wall: (3, 3); west
Wall: (3, 4); south
Wall: (4, 2); west
Wall: (4, 3); south
Karel: (4, 2); east
BeeperBag: 0
