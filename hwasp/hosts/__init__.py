"""One host for each language in which drivers are written."""
