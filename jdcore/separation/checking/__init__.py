"""How much is still mixed, estimated without the truth, and what to tell the user about it."""
