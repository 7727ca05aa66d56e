"""Pseudo-random numbers that are the same on every machine."""


def next_noise(noise: int) -> int:
    """The next of a sequence of 31-bit numbers, whose high bits are the good ones."""
    return (noise * 1664525 + 1013904223) & 0x7FFFFFFF
