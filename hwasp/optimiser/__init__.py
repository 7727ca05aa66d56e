"""Optimisation: cores, neighbourhoods and complete search take turns in one solver."""
