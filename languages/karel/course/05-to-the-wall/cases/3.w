Dimension: (4, 2)
Karel: (4, 1); east
BeeperBag: 1
