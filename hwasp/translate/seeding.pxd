cimport cython

from hwasp.core.noise cimport next_noise
from hwasp.core.solver cimport Solver
from hwasp.translate.cnf cimport Cnf
from hwasp.vectors cimport RealVec

cdef double CLAUSE_SCORE, BASE_SCORE, LEAST_BLUR

@cython.locals(scores=RealVec, noise=cython.ulonglong, score=cython.double, highest=cython.double)
cpdef int seed_heuristic(Solver solver, Cnf cnf, long long seed) except -1
