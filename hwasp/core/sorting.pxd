from hwasp.vectors cimport LongVec

cdef long long pack(long long rank, int item) noexcept
cdef int unpack(long long key) noexcept
cdef void sift_down(LongVec keys, Py_ssize_t root, Py_ssize_t end) noexcept
cpdef void sort_keys(LongVec keys) noexcept
