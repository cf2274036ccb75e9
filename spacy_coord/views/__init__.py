"""Results for people: trees, JSON, a web page, and readings spelled out."""
