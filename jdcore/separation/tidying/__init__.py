"""What keeps faults out of a fit: gaps, bursts, drift and rounding noise."""
