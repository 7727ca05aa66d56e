from hwasp.core.constants cimport LIST_HEADER, LIST_SIZE, TRUE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.integers.bounds cimport Bounds
from hwasp.integers.constants cimport EVENT_SIZE, NO_EVENT, NO_VIEW, PAIR, VIEW, ZERO
from hwasp.integers.differences cimport Differences
from hwasp.integers.distinct cimport Distinct
from hwasp.integers.machines cimport Machines
from hwasp.integers.products cimport Products
from hwasp.integers.reasons cimport Reasons
from hwasp.integers.rows cimport Rows
from hwasp.integers.thresholds cimport Thresholds
from hwasp.vectors cimport ByteVec, IntVec, RealVec

cdef long long MARK_SIZE, SWEEP_LAPS, CROWDED_LAPS, EVENTS_PER_REST

cdef bint has_items(Lists lists, int index) noexcept

cdef class Layer(Propagator):
    cdef readonly Solver solver
    cdef Trail trail
    cdef readonly Bounds bounds
    cdef readonly Thresholds thresholds
    cdef readonly Differences differences
    cdef readonly Rows rows
    cdef readonly Products products
    cdef readonly Distinct distinct
    cdef readonly Machines machines
    cdef Reasons reasons
    cdef int seen, spread, introduced, rest_end, accepted_size, open_cursor, row_cursor
    cdef IntVec marks, rising
    cdef readonly ByteVec is_rising
    cdef RealVec prices
    cdef bint fixes_values
    cpdef int add_variable(self, long long least, long long greatest) except? -2
    cpdef int restrict(self, int view, long long value) except -1
    cpdef int add_difference(self, int lit, int left, int right, long long bound) except -1
    cpdef int set_price(self, int variable, double price) except -1
    cpdef int fix_values(self) except -1
    cdef bint propagate(self) except -1
    cdef bint is_crowded(self) except -1
    cdef bint read_literals(self) except -1
    cdef bint follow_events(self) except -1
    cdef bint follow_machines(self) except -1
    cdef int report_conflict(self) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    cdef int undo(self) except -1
    cdef int roll_back(self) except -1
    cdef bint accepts(self) except -1
    cpdef bint holds_answer(self) except -1
    cpdef int catch_up(self, int lit) except -1
    cpdef bint is_fixed(self, int variable) noexcept
    cdef long long span(self, int variable) noexcept
    cdef int open_variable(self) except? -2
    cdef int dearest(self, int row) except? -2
    cdef int narrower(self, int first, int second) noexcept
    cdef int split(self, int variable) except -1
