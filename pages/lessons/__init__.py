"""Lessons: predict, move a slider, and read why."""
