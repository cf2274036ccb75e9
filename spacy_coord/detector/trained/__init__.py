"""The trained method: a softmax over the readings of each separator."""
