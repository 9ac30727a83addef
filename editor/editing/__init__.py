"""Keys, assists, the menu, motion, reshaping and repairs. Each gives a new state."""
