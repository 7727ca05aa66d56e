cimport cython

from hwasp.core.noise cimport next_noise
from hwasp.core.solver cimport Solver
from hwasp.translate.cnf cimport Cnf
from hwasp.vectors cimport IntVec, RealVec

cdef double CLAUSE_SCORE, BASE_SCORE, LEAST_BLUR

@cython.locals(scores=RealVec, noise=cython.ulonglong, score=cython.double, highest=cython.double, place=int)
cpdef int seed_heuristic(Solver solver, Cnf cnf, long long seed, IntVec places) except -1
