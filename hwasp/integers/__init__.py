"""Integer variables, as one propagator beside the clauses."""
