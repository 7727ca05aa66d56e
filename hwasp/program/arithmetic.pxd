cimport cython

cdef object calculate(str operator, object left, object right)
cpdef object fitting(object number)

@cython.final
cdef class Arithmetic:
    cdef dict terms, symbols, factors
    cdef object model
    cdef public str place
    cdef int depth
    cdef object descend(self)
    cpdef tuple operands(self, object term, str operator)
    cpdef object number(self, object term)
    cpdef dict polynomial(self, object term)
    cpdef dict factor(self, object term)
    @cython.locals(pending=list, factor=dict)
    cpdef object add(self, dict total, object term, object sign)
