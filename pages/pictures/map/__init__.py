"""The map of two real sources over turn and shear, with the tables and waves beside it."""
