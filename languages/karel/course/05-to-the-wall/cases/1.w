Dimension: (6, 2)
Karel: (1, 1); east
BeeperBag: 1
