cimport cython

from hwasp.program.constants cimport ALWAYS, CHOICE, RULE_HEADER, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.vectors cimport ByteVec, IntVec, LongVec

cdef int PULSE_RULES

@cython.final
cdef class Reduct:
    cdef Program program
    cdef object pulse
    cdef int until_pulse, true_count
    cdef ByteVec true, supported, derived
    cdef IntVec latest_term, head_starts, term_starts, forcing, heads, queue
    cdef IntVec term_atoms, term_weights, term_rules, earlier_terms
    cdef LongVec spare, lacking

    cdef bint holds(self, int lit) noexcept
    cdef int tick(self) except -1
    @cython.locals(start=int, head=int, body=int, end=int)
    cpdef tuple collect_rules(self)
    @cython.locals(index=int, lacking=int, forcing=bint)
    cdef bint collect_rule(self, bint choice, int head, int body, int end) except -1
    @cython.locals(index=int, total=cython.longlong, lacking=cython.longlong)
    cdef bint collect_weight_rule(self, int head, long long bound, int body, int end) except -1
    cpdef int grant(self, int atom) except -1
    cdef int add_term(self, int atom, int weight) except -1
    cdef int close_rule(self, bint forcing, long long spare, long long lacking) except -1
    cpdef int unsupported_atom(self) noexcept
    @cython.locals(rule=int, term=int, done=int)
    cpdef bint derive(self) except -1
    cdef int fire(self, int rule) except -1
    cdef list underived_terms(self, int rule)

cdef list items(IntVec vector, int start, int end, int step)
