"""What is being edited: the program, its cursor, undo and folds; and the start world."""
