"""A run without a screen: its variables, breakpoints and queries, and the debugger."""
