from cpython.long cimport PyLong_AsLongAndOverflow, PyLong_CheckExact

cdef inline int plain_literal(object value) noexcept:
    cdef int overflow = 0
    cdef long number = PyLong_AsLongAndOverflow(value, &overflow) if PyLong_CheckExact(value) else 0
    return 0 if overflow or number > 0x7FFFFFFF or number < -0x7FFFFFFF else <int>number
