Dimension: (11, 2)
Karel: (1, 1); east
BeeperBag: 1
