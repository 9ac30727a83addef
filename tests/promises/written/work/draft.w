Dimension: (5, 2)
BeeperBag: 2
