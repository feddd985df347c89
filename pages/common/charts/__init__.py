"""The chart component: its Python side, its style and its scripts."""
