"""Propagators written for clingo's Python API.

They see the solver's own variables, since they may build a clause from all decisions or from the
trail. As in clasp, the literals of variable v are v + 1 and -(v + 1), so 1 is always true.
"""
