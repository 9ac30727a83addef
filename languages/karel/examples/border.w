Dimension: (30, 20)
Karel: (1, 1); east
BeeperBag: INFINITY
