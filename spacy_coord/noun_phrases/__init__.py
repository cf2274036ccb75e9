"""`coord_noun_phrases`: nouns chained by の and と (Kaneuchi and Miyazaki)."""
