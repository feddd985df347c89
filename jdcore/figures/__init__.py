"""Results in, Plotly figures out. Nothing here needs the dashboard, so all of it works in a notebook."""
