"""Results: the objects that users see, their notation, and how a Doc stores them."""
