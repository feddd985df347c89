"""Vary one thing: the chart against a factor, and the maps against two."""
