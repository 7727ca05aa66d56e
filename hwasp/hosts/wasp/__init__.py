"""The host of scripts that were written for the solver WASP, in Python or Perl."""
