"""clingo's flags and ours, read alike for the command and for `Control`."""
