"""From a file's bytes to cards, and from cards to checked fields."""
