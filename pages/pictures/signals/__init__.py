"""From two signals to their matrices: the cloud of samples, a statistic to grab, and its curves on the map."""
