Dimension: (7, 2)
Karel: (7, 1); east
BeeperBag: 0
