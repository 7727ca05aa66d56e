"""What is asked of the search: enumeration, optimisation and consequences."""
