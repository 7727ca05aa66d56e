"""One parser for each format of ground files, and what they share."""
