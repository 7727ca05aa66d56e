"""A linear relaxation of the ground program, inside the search."""
