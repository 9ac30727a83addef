Dimension: (4, 2)
Karel: (2, 1); east
BeeperBag: INFINITY
