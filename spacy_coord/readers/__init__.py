"""Files to located passages."""
