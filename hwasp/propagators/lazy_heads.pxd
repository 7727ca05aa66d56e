cimport cython

from hwasp.core.constants cimport FALSE, TRUE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.joins.join cimport Join, Plan
from hwasp.joins.terms cimport Terms
from hwasp.vectors cimport ByteVec, IntVec

cdef int NO_WATCH

cdef class SourceSearch(Join):
    cdef bint found(self) except -1

cdef class Refutation(Join):
    cdef Trail trail
    cdef int position
    cdef IntVec literals
    cdef ByteVec is_collected
    cdef int collect(self, Plan plan, int row, int position, IntVec clause) except -1
    cdef bint blocks(self, int lit) except -1
    cdef bint found(self) except -1

cdef class LazyHeads(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef list plans
    cdef SourceSearch search
    cdef Refutation refutation
    cdef int seen, width
    cdef IntVec literals, head_plans, head_rows, queue, watched, nexts, previous, firsts
    cdef ByteVec is_queued
    @cython.locals(plan=Plan, number=cython.int)
    cdef int list_heads(self) except -1
    @cython.locals(watch=cython.int, head=cython.int)
    cdef bint propagate(self) except -1
    cdef bint lacks_source(self, int head) noexcept
    @cython.locals(plan=Plan)
    cdef int renew(self, int head) except -1
    cdef int adopt(self, int head, Plan plan) except -1
    cdef void move(self, int watch, int lit) noexcept
    @cython.locals(plan=Plan)
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
