Dimension: (8, 2)
Wall: (4, 1); west
Beeper: (3, 1); 1
Karel: (3, 1); east
BeeperBag: 1
