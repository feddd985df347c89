"""The named arrays of NumPy and MATLAB files, and the recordings among them."""
