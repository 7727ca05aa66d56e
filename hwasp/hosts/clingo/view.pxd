cimport cython

from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.driving.native cimport plain_literal
from hwasp.vectors cimport IntVec

cdef int NO_HORIZON

cpdef int outward(int lit) noexcept

cdef class View:
    cdef Trail _trail
    cdef IntVec _shown_levels, _true_levels
    cdef int _undone_level, _horizon, _base
    @cython.final
    @cython.locals(number=int, variable=int)
    cdef int _inward(self, object literal) except -1
    @cython.final
    cdef int _value(self, int lit) noexcept
    @cython.final
    cdef int _top(self) noexcept
    @cython.final
    cdef int _shown(self, int level) except -1
    cdef void _pretend_undone(self, int level) noexcept
    cdef void _go_back(self, int level) noexcept
    cpdef int _variable_count(self) noexcept
    cpdef Py_ssize_t _trail_size(self) noexcept
    cpdef int _trail_literal(self, Py_ssize_t position) noexcept
    cpdef int _trail_start(self, long long level) except -1
