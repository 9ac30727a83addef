Dimension: (3, 3)
Beeper: (2, 3); 1
Karel: (2, 1); north
BeeperBag: 0
