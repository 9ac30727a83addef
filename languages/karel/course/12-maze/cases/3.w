Dimension: (7, 5)
Wall: (1, 2); south
Wall: (2, 2); west
Wall: (2, 2); south
Wall: (2, 3); west
Wall: (2, 4); west
Wall: (3, 2); south
Wall: (3, 3); west
Wall: (3, 4); west
Wall: (3, 4); south
Wall: (3, 5); south
Wall: (4, 2); west
Wall: (4, 3); south
Wall: (4, 4); south
Wall: (4, 5); south
Wall: (5, 1); west
Wall: (5, 3); south
Wall: (5, 4); south
Wall: (6, 2); west
Wall: (6, 3); south
Wall: (6, 4); west
Wall: (6, 5); south
Wall: (7, 1); west
Wall: (7, 3); west
Wall: (7, 5); south
Beeper: (3, 4); 1
Karel: (1, 1); east
BeeperBag: 0
