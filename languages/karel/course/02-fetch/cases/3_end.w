Dimension: (3, 3)
Karel: (2, 1); south
BeeperBag: 0
