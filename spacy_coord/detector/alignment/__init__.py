"""Matsuyama's method (2012, chapter 3): conjuncts are the phrases that align best."""

from .search import junctions

__all__ = ["junctions"]
