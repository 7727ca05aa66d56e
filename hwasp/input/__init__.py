"""Bytes to a ground program in flat arrays."""
