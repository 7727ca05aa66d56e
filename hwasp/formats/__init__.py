"""Ground files: a parser for each format, and what the parsers share.

A new format is a module here with a function `read`, and a row in `table.FORMATS`.
"""
