"""What `statistics="auto"` does after the sweeps."""
