"""Conflict-driven clause learning, with no word of ASP."""
