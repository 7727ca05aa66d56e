cdef class Table(dict):
    pass

cdef object spelt_out(object key)
