cimport cython

from hwasp.program.native cimport same_text, text_hash

@cython.final
cdef class Term(str):
    cdef tuple _rank, _arguments

cdef tuple ranked(Term term)
cdef tuple rank_of(object value)
@cython.locals(
    arity_place=Py_ssize_t, start=Py_ssize_t, end=Py_ssize_t, quoted=bint, escaped=bint, mark=Py_UCS4,
)
cdef tuple rank_of_text(str text)
cdef tuple rank_of_leaf(str text)
@cython.locals(start=Py_ssize_t, place=Py_ssize_t, digit=Py_UCS4)
cdef bint is_number(str text) except -1
