"""Blind source separation: signals in, matrices diagonalized, sources out."""

from jdcore.separation.pipeline import Separation, separate
from jdcore.separation.statistics import STATISTICS

__all__ = ["STATISTICS", "Separation", "separate"]
