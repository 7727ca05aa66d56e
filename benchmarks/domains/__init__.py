"""Seeded generators for the no-driver suite. Each yields the lines of one instance."""
