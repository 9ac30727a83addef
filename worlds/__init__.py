"""Karel's world, its file formats and its picture. Internal: see `treadle`."""
