cimport cython

from hwasp.program.native cimport same_text, text_hash

@cython.final
cdef class Term(str):
    cdef tuple _rank, _arguments

cdef tuple ranked(Term term)
cdef tuple rank_of(object value)
cdef tuple rank_of_text(object text)
