"""What every solver stands on: the checked matrix set, stopping, subspaces, the direct fit and the measures."""
