Dimension: (5, 2)
Karel: (1, 1); west
BeeperBag: 0
