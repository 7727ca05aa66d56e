# Checked builds index memoryviews, which know their bounds, and test the search's invariants.
cdef enum:
    CHECKED = 1

ctypedef signed char[::1] Bytes
ctypedef int[::1] Ints
ctypedef long long[::1] Longs
ctypedef double[::1] Reals

cdef inline signed char[::1] bytes_of(array store):
    return store

cdef inline int[::1] ints_of(array store):
    return store

cdef inline long long[::1] longs_of(array store):
    return store

cdef inline double[::1] reals_of(array store):
    return store

cdef inline void prefetch(int[::1] data, Py_ssize_t index) noexcept:
    pass
