"""`coord_pointwise_parser`: word dependencies, each chosen alone (Flannery and others)."""
