"""Documents, editing, runs and commands, free of any UI library."""
