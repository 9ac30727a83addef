Dimension: (5, 3)
Karel: (2, 2); west
BeeperBag: 0
