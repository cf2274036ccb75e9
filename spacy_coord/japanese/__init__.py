"""What every method needs to know of Japanese: words, sentences, brackets and keys."""
