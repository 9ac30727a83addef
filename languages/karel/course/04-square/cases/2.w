Dimension: (5, 3)
Karel: (4, 1); north
BeeperBag: 4
