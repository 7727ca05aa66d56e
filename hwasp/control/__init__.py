"""Solving many times: clingo's `Control`, with our search behind it.

`session` and `solving` know nothing of clingo. They read aspif and answer calls, and the other
modules give that clingo's interface.
"""
