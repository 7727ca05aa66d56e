cimport cython

from hwasp.joins.constants cimport (
    ABORTED, AT_MOST, EQUAL, EXHAUSTED, HAS_FUNCTOR, HOLDS, INSTRUCTION_SIZE, LESS, NO_KEY, UNEQUAL,
)
from hwasp.joins.ranges cimport first_reaching
from hwasp.joins.tables cimport Index, Table
from hwasp.joins.terms cimport FIRST_NODE, UNDEFINED, Terms
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef long long PULSE_WORK, WORK_PER_TICK, LOOKUP_WORK

@cython.final
cdef class Step:
    cdef public int depth, place, least, sorted_column, floor, ceiling
    cdef public bint is_negative
    cdef public Index index
    cdef readonly IntVec key, bindings, code
    cdef public Step following

@cython.final
cdef class Plan:
    cdef readonly Step first
    cdef public Table trigger
    cdef readonly LongVec registers
    cdef readonly IntVec chosen
    cdef readonly ByteVec undefined
    cdef public int cut, rule
    cdef public double allowance

cdef class Join:
    cdef Terms terms
    cdef ByteVec values
    cdef object pulse
    cdef Plan plan
    cdef LongVec registers
    cdef IntVec chosen
    cdef public long long work, work_limit
    cdef long long next_check, ticks, noise
    cdef bint judges_rows
    cdef bint found(self) except -1
    cdef bint is_known(self) noexcept
    cdef bint blocks(self, int lit) except -1
    @cython.final
    cdef long long new_ticks(self) noexcept
    cpdef bint run(self, Plan plan, int row) except -1
    @cython.final
    cdef bint start(self, Plan plan, int row) except -1
    @cython.final
    cdef int descend(self, Step step) except -2
    @cython.final
    @cython.locals(least=cython.int)
    cdef int scan(self, Step step, Index index, int start, int end) except -2
    @cython.final
    @cython.locals(number=cython.longlong)
    cdef int count_up(self, Step step) except -2
    @cython.final
    cdef long long draw(self, long long count) noexcept
    @cython.final
    cdef void bind(self, Step step, LongVec cells, Py_ssize_t offset) noexcept
    @cython.final
    @cython.locals(left=cython.longlong, right=cython.longlong)
    cdef bint passes(self, IntVec code) except -1
