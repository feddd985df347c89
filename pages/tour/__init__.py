"""The tour: ten minutes for someone who has never seen a matrix."""
