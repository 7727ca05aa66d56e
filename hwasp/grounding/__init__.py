"""Source text to a ground program: clingo grounds in a child process."""
