"""Source text to a ground program: clingo grounds in a child process.

In the parent, `pipeline` sends `source_pieces` to a `grounder` and parses the aspif that it writes.
In the child, `grounder_main` runs a `worker`. Only the child needs clingo.
"""
