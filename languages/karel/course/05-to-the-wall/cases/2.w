Dimension: (8, 2)
Wall: (4, 1); west
Karel: (1, 1); east
BeeperBag: 1
