"""The two dialects of the Mexican Olympiad in Informatics. Their meaning is in
`languages.karel`."""
