"""The landscape: two sources as one map, with each algorithm's path on it."""
