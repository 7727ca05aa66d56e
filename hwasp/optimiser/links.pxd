cimport cython

from hwasp.core.lists cimport Lists
from hwasp.core.solver cimport Solver
from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.translate.translation cimport Translation
from hwasp.vectors cimport ByteVec, IntVec

cdef int MAX_MEMBERS

@cython.locals(rule=RuleCursor, marks=ByteVec, atoms=IntVec)
cpdef IntVec guessed_atoms(Program program, object pulse)

@cython.final
cdef class Links:
    cdef Solver solver
    cdef Translation translation
    cdef IntVec members, starts
    cdef Lists of_variable
    @cython.locals(rule=RuleCursor, weighted=WeightRuleCursor)
    cdef int read(self, Program program) except -1
    cdef int mention(self, int literal) except -1
    cdef void close(self)
    cdef int index(self) except -1
