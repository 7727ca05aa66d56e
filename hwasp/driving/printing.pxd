cdef dict SYS
cdef list INSIDE, SWITCHES

cdef class Switch:
    cdef readonly object _stream

cpdef bint divert() except -1
cpdef int restore() except -1
