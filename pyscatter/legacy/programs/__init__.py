"""A file for each old program: its deck, its table and its printout."""
