"""Inside CJDi: one rotation at a time."""
