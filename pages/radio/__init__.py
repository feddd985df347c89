"""Radio: three transmitters on one frequency."""
