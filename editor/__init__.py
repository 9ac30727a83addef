"""The editing core, and the two front ends over it. Internal: see `treadle`."""
