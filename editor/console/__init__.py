"""The line-mode editor and debugger."""
