"""The reversible machine. It knows no language and no screen. Internal: see `treadle`."""
