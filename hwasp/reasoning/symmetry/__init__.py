"""Finds interchangeable things, proves that they are, and searches only one of their orders."""
