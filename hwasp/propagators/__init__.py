"""Inferences beyond unit propagation, one to a file."""
