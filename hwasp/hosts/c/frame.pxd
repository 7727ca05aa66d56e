cimport cython

from hwasp.hosts.c.constants cimport (
    ARGUMENT_COUNT, ARGUMENTS, ASSUMPTIONS, BACKJUMPS, CONFLICTS, FAILED, LEVEL, LEVELS, LISTED,
    OUTPUT, OUTPUT_CAPACITY, OUTPUT_SIZE, RECORD_SIZE, SLOT_COUNT, TABLE, TABLE_SIZE, VALUES,
)
from hwasp.hosts.c.native cimport address_of, enter, truncate
from hwasp.driving.assignment cimport Assignment
from hwasp.driving.host cimport Host
from hwasp.driving.constants cimport (
    ANY_SIGN, CHECK_ANSWER, CHOICE, FALLBACK, FIRM_CLAUSE, GET_ATOMS_TO_BE_FROZEN, GET_CHOICE,
    GET_INFERENCES, GET_NEIGHBOURHOOD, GET_WATCHED_LITERALS, INFERENCE, KEEP, TENTATIVE_CLAUSE,
    UNROLL,
)
from hwasp.vectors cimport LongVec, RealVec

cdef class FrameHost(Host):
    cdef long long entry
    cdef readonly LongVec frame
    cdef RealVec output
    cdef object failure
    cdef Assignment shown
    cdef public bint searching
    cdef readonly bint busy
    @cython.locals(position=int)
    cdef int deliver(self, int method, int lit) except -1
    cdef int share_assignment(self, int method) except -1
    @cython.locals(_=int)
    cdef int read_record(self, int method, int position) except -1
