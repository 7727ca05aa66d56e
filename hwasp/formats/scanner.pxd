cimport cython
from cpython.array cimport array

from hwasp.program.constants cimport MIN_INT
from hwasp.native cimport Bytes, bytes_of

cdef int NEWLINE, SPACE, TAB, MINUS, PLUS, ZERO, NINE
cdef long long LARGEST_PREFIX, LARGEST_NUMBER

@cython.final
cdef class Scanner:
    cdef object blocks
    cdef str name
    cdef bytes block, delimiters
    cdef array store
    cdef Bytes data
    cdef Py_ssize_t position, size, final_column
    cdef readonly long long line

    cdef bint refill(self) except -1
    cpdef bint more(self) except -1
    cdef int expect_more(self, str missing) except -1
    @cython.locals(character=int)
    cdef int peek(self) noexcept
    cdef int peek_second(self) noexcept
    cdef bint at_line_end(self) noexcept
    cdef int end_line(self) except -1
    @cython.locals(value=cython.longlong, character=int, position=Py_ssize_t, first=Py_ssize_t, data=Bytes)
    cdef long long number(self, long long low, long long high, str what) except? MIN_INT
    @cython.locals(end=Py_ssize_t)
    cdef bytes rest_of_line(self)
    cdef int skip(self, Py_ssize_t count) except -1
    cdef bint skip_word(self, bytes word) except -1
    cdef Py_ssize_t column(self) except -1
    cdef int skip_line(self) except -1
