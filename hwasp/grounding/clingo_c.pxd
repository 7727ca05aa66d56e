cdef size_t address(object pointer) except? 0
