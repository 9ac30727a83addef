Dimension: (5, 2)
Karel: (4, 1); east
BeeperBag: 0
