"""From signals to matrices."""
