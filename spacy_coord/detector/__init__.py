"""`coord_detector`, and its methods."""
