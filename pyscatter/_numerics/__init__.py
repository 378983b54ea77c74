"""Numerical tools that several solvers share."""
