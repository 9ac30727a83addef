Dimension: (6, 2)
Karel: (5, 2); east
BeeperBag: 0
