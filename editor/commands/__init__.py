"""The workspace, the command table, and a file for each group of commands."""
