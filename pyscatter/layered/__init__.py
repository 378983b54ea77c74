"""Real structures of layers and sheets: Galerkin's method in y, and exact modes in x."""
