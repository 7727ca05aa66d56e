from cpython.array cimport array
from libc.stdint cimport intptr_t

ctypedef int (*Entry)(long long*, int, int) noexcept nogil

cdef inline long long address_of(array store) noexcept:
    return <intptr_t>store.data.as_voidptr

cdef inline int truncate(double word) noexcept:
    return <int>word

cdef inline int enter(long long entry, long long frame, int method, int lit) noexcept:
    cdef int crash
    with nogil:
        crash = (<Entry><intptr_t>entry)(<long long*><intptr_t>frame, method, lit)
    return crash
