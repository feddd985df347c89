"""Staged mixtures whose truth is known: a cocktail party and a radio receiver."""
