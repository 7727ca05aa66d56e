from cpython.array cimport array, clone
from cpython.array cimport resize as resize_array

include "views.pxi"

cdef inline int reallocate(array store, Py_ssize_t count) except -1:
    # Spare capacity stays untouched, so it costs address space but no memory.
    if resize_array(store, count) < 0:
        raise MemoryError
    return 0

cdef inline array store_like(array kind, Py_ssize_t count):
    return clone(kind, count, True)
