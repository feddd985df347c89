"""Separation in a room with echoes: one complex joint diagonalization a frequency."""

from jdcore.separation.room.pipeline import RoomSeparation, separate_room

__all__ = ["RoomSeparation", "separate_room"]
