cimport cython
from libc.stdint cimport uint64_t

from hwasp.grounding.clingo_c cimport address
from hwasp.vectors cimport IntVec, LongVec

ctypedef unsigned char (*Query)(void* atoms, uint64_t cursor, void* result) noexcept
ctypedef unsigned char (*Arguments)(uint64_t symbol, void* arguments, void* count) noexcept
ctypedef void* Opaque
ctypedef unsigned char* Flag
ctypedef int* Literal
ctypedef uint64_t* Word
ctypedef uint64_t** Words

cdef int WHOLE_ATOMS, UNNUMBERED_TOO

@cython.final
cdef class AtomReader:
    cdef object cells
    cdef readonly object symbolic_atoms
    cdef Opaque atoms, count
    cdef Query is_valid, advance, find, get_literal, get_symbol, get_is_fact
    cdef Arguments get_arguments
    cdef Flag valid
    cdef Literal literal
    cdef Word cursor, symbol
    cdef Words arguments

    @cython.locals(place=int)
    cdef int read(self, object signature, int arity, IntVec numbers, LongVec terms) except -1
    cpdef int number_of(self, uint64_t symbol) except -1
    cpdef bint seek(self, uint64_t symbol) except -1
    cpdef bint is_fact(self, uint64_t symbol) except -1
    @cython.locals(numbers=IntVec)
    cpdef IntVec open_numbers(self)

@cython.final
cdef class SymbolTable:
    cdef readonly object control
    cdef AtomReader reader
    cdef dict by_number

    @cython.locals(numbers=IntVec, terms=LongVec, place=Py_ssize_t, index=Py_ssize_t, values=dict, column=list)
    cpdef tuple by_signature(self, str name, int arity, bint positive)
