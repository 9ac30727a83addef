Dimension: (5, 3)
Karel: (5, 2); west
BeeperBag: 0
