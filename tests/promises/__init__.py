"""What a release stored still opens, and what was written against it still runs.

`written/` is what a user of be40a94 wrote, and `stored/` is what be40a94 made of it, by `store.py`.
Neither is ever brought up to date. The tests start Treadle as a user does, so
`CHECKOUT=folder pytest tests/promises` runs them on the release itself.
"""
