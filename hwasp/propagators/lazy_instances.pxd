cimport cython

from hwasp.core.constants cimport FALSE
from hwasp.core.interfaces cimport Propagator
from hwasp.core.solver cimport Solver
from hwasp.core.trail cimport Trail
from hwasp.joins.join cimport Join, Plan
from hwasp.joins.tables cimport Index, Table
from hwasp.joins.terms cimport Terms
from hwasp.propagators.lazy_expansion cimport Expansion
from hwasp.propagators.reasons cimport StoredReasons
from hwasp.vectors cimport ByteVec, IntVec, RealVec

cdef Py_ssize_t SKETCH_BITS, SKETCH_SIZE, MAX_RANK
cdef unsigned long long MIXER, LOW_63_BITS

@cython.final
cdef class Trigger:
    cdef Table table
    cdef list indexes, plans

cdef class Inference(Join):
    cdef Trail trail
    cdef int reason
    cdef StoredReasons reasons
    cdef IntVec causes, empty_slots
    cdef RealVec sums
    cdef ByteVec sketches
    @cython.locals(mixed=cython.ulonglong, implied=cython.int)
    cdef bint found(self) except -1
    @cython.locals(slot=Py_ssize_t, rank=cython.int, known=cython.int, rest=cython.ulonglong)
    cdef void note_use(self, unsigned long long mixed) noexcept
    cpdef object used(self, Py_ssize_t rule)

cdef class LazyInstances(Propagator):
    cdef Solver solver
    cdef Trail trail
    cdef Inference inference
    cdef Expansion expansion
    cdef list triggers, first_plans
    cdef Py_ssize_t seen, entered, literal_count
    cdef IntVec starts, rows
    @cython.locals(trigger=Trigger, number=cython.int, lit=Py_ssize_t)
    cdef int list_rows(self) except -1
    @cython.locals(consistent=cython.bint)
    cdef bint propagate(self) except -1
    cdef bint start(self) except -1
    @cython.locals(trigger=Trigger)
    cdef int drop_plans(self, int rule) except -1
    @cython.locals(trigger=Trigger, index=Index, position=Py_ssize_t)
    cdef int enter(self, int lit) except -1
    @cython.locals(trigger=Trigger, plan=Plan, position=Py_ssize_t, consistent=cython.bint)
    cdef bint join(self, int lit) except -1
    cdef int explain(self, int lit, int detail, IntVec clause) except -1
    @cython.locals(trigger=Trigger, index=Index, position=Py_ssize_t)
    cdef int undo(self) except -1
