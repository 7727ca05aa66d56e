cimport cython

from hwasp.core.constants cimport BINARY, FALSE, GLUE, HEADER, PERMANENT, SIZE, TERNARY, WATCH_KINDS
from hwasp.driving.assignment cimport Assignment
from hwasp.vectors cimport IntVec

@cython.final
cdef class Formula:
    cdef readonly Assignment assignment
    cdef list _variables, _clauses
    cdef Assignment _source(self)
    cdef list _list_variables(self)
    @cython.locals(clause=int, end=int, kind=int, position=int)
    cdef list _list_clauses(self)
    cdef void _append(self, list clauses, IntVec source, int start, int end)
