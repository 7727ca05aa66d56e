cimport cython
from libc.errno cimport EINTR, errno
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, realloc
from posix.unistd cimport _exit, write

from hwasp.program.constants cimport EDGE, END, EXTERNAL, ASSUME, HEURISTIC, MINIMIZE, OUTPUT, OUT_OF_MEMORY, PROJECT, RULE, THEORY
from hwasp.program.constants cimport THEORY_ATOM, THEORY_COMPOUND, THEORY_ELEMENT, THEORY_GUARDED_ATOM, THEORY_NUMBER, THEORY_SYMBOL
from hwasp.grounding.clingo_c cimport address

ctypedef unsigned char Flag
ctypedef const int* Numbers
ctypedef char* Chars
ctypedef void* Opaque
ctypedef Flag (*Measure)(uint64_t symbol, size_t* size) noexcept nogil
ctypedef Flag (*Print)(uint64_t symbol, char* text, size_t size) noexcept nogil

cdef struct Out:
    Chars pending
    Py_ssize_t used, capacity
    int pipe
    long long countdown  # of the rules before the next sample
    Opaque sample
    bint has_failed

cdef Py_ssize_t FLUSH_SIZE, FIRST_SHEET_SIZE, NUMBER_SIZE
cdef char SPACE, NEWLINE, MINUS, ZERO, LETTER_A
cdef int CODE_SIZE, IN_MEMORY
cdef Out piped
cdef Chars name
cdef size_t name_capacity
cdef Measure measure_symbol
cdef Print print_symbol

@cython.locals(done=Py_ssize_t, count=Py_ssize_t, larger=Chars)
cdef void flush(Out* out) noexcept nogil
cdef void put(Out* out, char character) noexcept nogil
@cython.locals(rest=cython.uint, higher=cython.uint, at=Py_ssize_t)
cdef void put_number(Out* out, int value) noexcept nogil
cdef void begin(Out* out, int kind) noexcept nogil
@cython.locals(index=size_t)
cdef Flag put_numbers(Out* out, size_t count, Numbers numbers, size_t size) noexcept nogil
@cython.locals(size=size_t, index=size_t)
cdef void put_text(Out* out, const char* text) noexcept nogil
cdef Flag on_output_term(uint64_t symbol, Numbers condition, size_t count, Out* out) noexcept nogil
cdef Flag on_output_atom(uint64_t symbol, int atom, Out* out) noexcept nogil
@cython.locals(at=size_t)
cdef Flag offer_sample(Out* out, Numbers head, size_t heads, Numbers body, size_t count) noexcept
cdef Flag on_rule(Flag choice, Numbers head, size_t heads, Numbers body, size_t count, Out* out) noexcept nogil
cdef Flag on_weight_rule(Flag choice, Numbers head, size_t heads, int bound, Numbers body, size_t count, Out* out) noexcept nogil
cdef Flag on_minimize(int priority, Numbers body, size_t count, Out* out) noexcept nogil
cdef Flag on_project(Numbers atoms, size_t count, Out* out) noexcept nogil
cdef Flag on_external(int atom, int value, Out* out) noexcept nogil
cdef Flag on_assume(Numbers literals, size_t count, Out* out) noexcept nogil
cdef Flag on_heuristic(int atom, int modifier, int bias, int priority, Numbers condition, size_t count, Out* out) noexcept nogil
cdef Flag on_edge(int source, int target, Numbers condition, size_t count, Out* out) noexcept nogil
cdef void begin_theory(Out* out, int kind, int number) noexcept nogil
cdef Flag on_theory_number(int term, int number, Out* out) noexcept nogil
cdef Flag on_theory_symbol(int term, const char* text, Out* out) noexcept nogil
cdef Flag on_theory_compound(int term, int head, Numbers terms, size_t count, Out* out) noexcept nogil
cdef Flag on_theory_element(int element, Numbers terms, size_t size, Numbers condition, size_t count, Out* out) noexcept nogil
cdef Flag on_theory_atom(int atom, int term, Numbers elements, size_t count, Out* out) noexcept nogil
cdef Flag on_guarded_theory_atom(int atom, int term, Numbers elements, size_t count, int operator, int right, Out* out) noexcept nogil
cdef Flag on_end_step(Out* out) noexcept nogil
cdef object callback(Opaque pointer)
@cython.locals(place=int, digit=int)
cdef void put_code(Out* out, uint64_t symbol, int is_term) noexcept nogil
cdef Flag on_coded_term(uint64_t symbol, Numbers condition, size_t count, Out* out) noexcept nogil
cdef Flag on_coded_atom(uint64_t symbol, int atom, Out* out) noexcept nogil
@cython.locals(pending=Chars)
cdef int prepare(Out* out, int pipe, long long countdown) except -1
cdef int register(object control, object observer, Out* out, bint replaces) except -1

@cython.final
cdef class Sheet:
    cdef Out out
    cdef object sample
