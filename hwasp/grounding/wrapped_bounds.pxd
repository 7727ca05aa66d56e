cimport cython

from hwasp.program.constants cimport MAX_INT, MIN_INT, WEIGHT_RULE_HEADER
from hwasp.program.program cimport Program

@cython.locals(
    total=cython.longlong, negated=cython.longlong, bound=cython.longlong,
    body=Py_ssize_t, end=Py_ssize_t, position=Py_ssize_t,
)
cpdef int mend_bounds(Program program, Py_ssize_t start, bint may_mend) except -1
