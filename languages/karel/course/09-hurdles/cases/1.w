Dimension: (7, 4)
Wall: (3, 1); west
Wall: (5, 1); west
Wall: (5, 2); west
Beeper: (7, 1); 1
Karel: (1, 1); east
BeeperBag: 0
