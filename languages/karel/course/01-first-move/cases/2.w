Dimension: (6, 2)
Karel: (2, 2); east
BeeperBag: 0
