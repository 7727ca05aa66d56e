cimport cython
from libc.stdint cimport int64_t, uint64_t

from hwasp.grounding.clingo_c cimport address
from hwasp.grounding.lazy.census cimport first_cursor
from hwasp.grounding.symbols cimport AtomReader, Opaque, Query, Word
from hwasp.joins.constants cimport HOLDS, OPEN
from hwasp.joins.keys cimport Keys
from hwasp.joins.tables cimport Table
from hwasp.vectors cimport IntVec, LongVec

ctypedef unsigned char (*Make)(
    void* name, uint64_t* arguments, size_t count, unsigned char positive, uint64_t* result
) noexcept

@cython.final
cdef class Domains:
    cdef readonly object terms
    cdef AtomReader reader
    cdef Make make_function
    cdef Keys symbols
    cdef LongVec values, key
    cdef readonly dict withheld
    cdef dict symbols_by_value
    @cython.locals(value=cython.longlong)
    cdef int64_t known_value(self, uint64_t symbol) except? -1
    cpdef object symbol_of(self, object value)
    @cython.locals(arity=Py_ssize_t, cursor=uint64_t)
    cpdef Table table(self, tuple signature, bint numbered)
    @cython.locals(cursor=uint64_t)
    cpdef tuple atom_symbols(self, tuple signature)
    cpdef list tuples(self, Table table)
