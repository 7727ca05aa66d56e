"""The trace of a run, and the page that is made from it."""
