"""How well the methods do: on one problem, along a factor, and as a rating of their sensitivity."""
