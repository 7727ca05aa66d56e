from hwasp.driving.assignment cimport Assignment
from hwasp.driving.constants cimport ELIMINATED
from hwasp.driving.literals cimport as_literal
from hwasp.driving.watches cimport Watches

cdef class Changes(Watches):
    cdef Assignment assignment
    cdef readonly list eliminated
    cdef Py_ssize_t assumed
    cdef int follow(self, int lit) except -1
