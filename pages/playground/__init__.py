"""The playground: sliders drive the algorithms live."""
