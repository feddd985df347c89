"""The dashboard. `main.py` is its navigation, and each page has a folder."""
