Dimension: (3, 3)
Karel: (2, 1); north
BeeperBag: 1
