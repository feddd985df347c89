"""Your data: a visitor's own recording or matrices."""
