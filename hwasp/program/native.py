"""The interpreted meaning of what `native.pxd` does through CPython's C functions."""

text_hash = str.__hash__
same_text = str.__eq__
