"""A ground program to clauses, weight constraints and components."""
