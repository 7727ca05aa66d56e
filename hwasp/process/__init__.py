"""Signals, limits, child processes and the end of a process."""
