"""Corpora to Examples, scorers, and the steps of the workflow."""
