"""What the teaching pages say and show."""
