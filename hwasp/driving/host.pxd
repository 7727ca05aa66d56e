cimport cython

from hwasp.driving.assignment cimport Assignment
from hwasp.driving.constants cimport METHOD_COUNT
from hwasp.driving.reply cimport Reply
from hwasp.vectors cimport IntVec, LongVec, RealVec

cdef class Host:
    cdef readonly str label
    cdef readonly IntVec defined
    cdef public object needs, atoms, formula
    cdef public bint restarts, timed
    cdef readonly LongVec calls
    cdef readonly RealVec seconds
    cdef readonly IntVec literals
    cdef Assignment assignment
    cdef public Assignment best
    cdef readonly Reply reply
    cpdef bint handles(self, int method) noexcept
    @cython.locals(start=double)
    cpdef void send(self, int method, int lit)
    cpdef Reply request(self, int method)
    cdef int deliver(self, int method, int lit) except -1
