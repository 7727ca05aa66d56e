"""`hwasp-tune`, which searches a solver's settings on the batch runner."""
