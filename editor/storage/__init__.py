"""Text files and their encodings, the user's folders, and the records kept there."""
