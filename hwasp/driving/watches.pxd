from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.vectors cimport IntVec

cdef class Watches(Propagator):
    cdef Solver solver
    cdef IntVec firsts, nexts, names, stack, positions
    cdef Py_ssize_t seen, taken
    cdef int spare
    cdef int watch(self, int solver_lit, int name) except -1
    cdef int unwatch(self, int solver_lit) except -1
    cdef bint is_watched(self, int solver_lit) noexcept
    cdef int collect(self) except -1
    cdef int collect_until(self, Py_ssize_t end) except -1
    cdef int undo(self) except -1
    cdef int forget(self) except -1
    cdef int forget_from(self, Py_ssize_t position) except -1
