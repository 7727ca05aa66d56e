"""The modules that WASP scripts import by their bare names."""
