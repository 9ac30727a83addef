Dimension: (8, 2)
Karel: (8, 1); east
BeeperBag: 0
