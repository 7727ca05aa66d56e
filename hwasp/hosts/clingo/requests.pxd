cimport cython

from hwasp.hosts.clingo.hosted cimport Hosted
from hwasp.hosts.clingo.view cimport outward
from hwasp.propagators.weights cimport Weights
from hwasp.vectors cimport IntVec

cdef class Requests:
    cdef Hosted _hosted
    cdef Weights _weights
    cdef object _frame
    cdef int _guard, _scope, _lasting_variables
    cdef IntVec _clause
    cdef Hosted _running(self)
    cdef bint _add(self, object literals, int sign, bint tag, bint lock) except -1
