"""The paper: its figures, and what our runs say of its statements."""
