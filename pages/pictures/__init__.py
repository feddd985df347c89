"""The runs and pictures that several pages share. All but the controls and live charts need no page to be running."""
