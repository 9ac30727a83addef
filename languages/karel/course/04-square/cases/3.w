Dimension: (6, 3)
Karel: (5, 3); west
BeeperBag: 4
