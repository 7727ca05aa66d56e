"""clingo's own `Control`, which `hwasp.as_clingo` replaces only after this module is imported."""

from clingo import Control as ClingoControl

__all__ = ["ClingoControl"]
