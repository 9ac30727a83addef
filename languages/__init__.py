"""The syntax engine, and one definition for each language. Internal: see `treadle`."""
