"""The command line: its arguments, and a file for each group of commands."""
