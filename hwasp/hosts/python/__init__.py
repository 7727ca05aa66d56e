"""The host of drivers in Python."""
