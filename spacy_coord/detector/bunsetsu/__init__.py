"""Kusakabe, Tanaka and Tokunaga's method (2.3, 2.4, 3.1): conjuncts are like runs of bunsetsu."""

from .search import junctions

__all__ = ["junctions"]
