Dimension: (6, 3)
Wall: (2, 2); south
Karel: (3, 1); east
BeeperBag: 1
