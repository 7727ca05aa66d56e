cimport cython
from libc.errno cimport EINTR, errno
from libc.stdint cimport uint64_t
from libc.stdlib cimport realloc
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

cdef Py_ssize_t FLUSH_SIZE, NUMBER_SIZE
cdef char SPACE, NEWLINE, MINUS, ZERO
cdef char[65536] pending
cdef Py_ssize_t used
cdef int pipe
cdef long long countdown
cdef Chars name
cdef size_t name_capacity
cdef Measure measure_symbol
cdef Print print_symbol

@cython.locals(done=Py_ssize_t, count=Py_ssize_t)
cdef void flush() noexcept nogil
cdef void put(char character) noexcept nogil
@cython.locals(rest=cython.uint, higher=cython.uint, at=Py_ssize_t)
cdef void put_number(int value) noexcept nogil
cdef void begin(int kind) noexcept nogil
@cython.locals(index=size_t)
cdef Flag put_numbers(size_t count, Numbers numbers, size_t size) noexcept nogil
@cython.locals(size=size_t, index=size_t)
cdef void put_text(const char* text) noexcept nogil
cdef Flag on_output_term(uint64_t symbol, Numbers condition, size_t count, Opaque data) noexcept nogil
cdef Flag on_output_atom(uint64_t symbol, int atom, Opaque data) noexcept nogil
@cython.locals(at=size_t)
cdef Flag offer_sample(Numbers head, size_t heads, Numbers body, size_t count) noexcept
cdef Flag on_rule(Flag choice, Numbers head, size_t heads, Numbers body, size_t count, Opaque data) noexcept nogil
cdef Flag on_weight_rule(Flag choice, Numbers head, size_t heads, int bound, Numbers body, size_t count, Opaque data) noexcept nogil
cdef Flag on_minimize(int priority, Numbers body, size_t count, Opaque data) noexcept nogil
cdef Flag on_project(Numbers atoms, size_t count, Opaque data) noexcept nogil
cdef Flag on_external(int atom, int value, Opaque data) noexcept nogil
cdef Flag on_assume(Numbers literals, size_t count, Opaque data) noexcept nogil
cdef Flag on_heuristic(int atom, int modifier, int bias, int priority, Numbers condition, size_t count, Opaque data) noexcept nogil
cdef Flag on_edge(int source, int target, Numbers condition, size_t count, Opaque data) noexcept nogil
cdef void begin_theory(int kind, int number) noexcept nogil
cdef Flag on_theory_number(int term, int number, Opaque data) noexcept nogil
cdef Flag on_theory_symbol(int term, const char* text, Opaque data) noexcept nogil
cdef Flag on_theory_compound(int term, int head, Numbers terms, size_t count, Opaque data) noexcept nogil
cdef Flag on_theory_element(int element, Numbers terms, size_t size, Numbers condition, size_t count, Opaque data) noexcept nogil
cdef Flag on_theory_atom(int atom, int term, Numbers elements, size_t count, Opaque data) noexcept nogil
cdef Flag on_guarded_theory_atom(int atom, int term, Numbers elements, size_t count, int operator, int right, Opaque data) noexcept nogil
cdef Flag on_end_step(Opaque data) noexcept nogil
cdef object callback(Opaque pointer)
