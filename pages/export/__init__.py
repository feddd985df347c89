"""The tour and the lessons as files that need no server."""
