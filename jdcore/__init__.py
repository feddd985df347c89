"""Joint diagonalization."""
