"""Two minutes for a passer-by."""
