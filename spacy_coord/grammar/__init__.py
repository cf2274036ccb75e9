"""Context-free grammars, and two parsers that cope with input the grammar does not cover."""
