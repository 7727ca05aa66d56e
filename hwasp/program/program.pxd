cimport cython

from hwasp.vectors cimport IntVec, LongVec

@cython.final
cdef class Program:
    cdef public int atom_count
    cdef public long long rule_count
    cdef readonly IntVec rules, weight_rules, shown, projected, heuristics, edges
    cdef readonly LongVec minimize
    cdef public set priorities
    cdef public bint has_projection
    cdef public str format
    cdef public object shown_names, name_atoms, release, lazy, theory, integers, totals
