"""The laws that every language obeys, as `treadle languages --test` tries them."""
