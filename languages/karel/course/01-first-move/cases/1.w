Dimension: (5, 2)
Karel: (1, 1); east
BeeperBag: 0
