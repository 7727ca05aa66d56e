# Release builds index raw memory.
cdef enum:
    CHECKED = 0

ctypedef signed char* Bytes
ctypedef int* Ints
ctypedef long long* Longs
ctypedef double* Reals

cdef inline Bytes bytes_of(array store) noexcept:
    return store.data.as_schars

cdef inline Ints ints_of(array store) noexcept:
    return store.data.as_ints

cdef inline Longs longs_of(array store) noexcept:
    return store.data.as_longlongs

cdef inline Reals reals_of(array store) noexcept:
    return store.data.as_doubles

cdef extern from *:
    void __builtin_prefetch(const void* address) noexcept

cdef inline void prefetch(Ints data, Py_ssize_t index) noexcept:
    __builtin_prefetch(data + index)
