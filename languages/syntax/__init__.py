"""The syntax engine: all that is derived from a language's table of templates."""
