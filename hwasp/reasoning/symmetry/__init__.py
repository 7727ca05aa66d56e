"""Proves a driver's claim that constants are interchangeable."""
