cimport cython

from hwasp.core.solver cimport Solver
from hwasp.driving.literals cimport LiteralMap, as_literal
from hwasp.driving.native cimport plain_literal
from hwasp.vectors cimport ByteVec

@cython.final
cdef class Assignment:
    cdef readonly Solver _solver
    cdef readonly LiteralMap _literals
    cdef ByteVec _values
    cdef object _optimisation
    cdef bint _is_best
    cdef inline Solver _attached(self)
    cdef int _visible_level(self, int level) noexcept
    @cython.locals(number=int, atom=int, found=int)
    cdef inline int _value(self, object lit) except -2
    cdef int _checked(self, object lit) except -1
    cdef object _first(self, object literals, int value)
    cdef list _filter(self, object literals, int value)
    cdef list _keys(self, object literals, int value, bint just_one)
