cimport cython

from hwasp.joins.constants cimport ORDER
from hwasp.joins.tables cimport Index, Table
from hwasp.joins.terms cimport Terms
from hwasp.vectors cimport IntVec, LongVec

cdef int first_reaching(
    Index index, int column, int start, int end, long long value, int order, Terms terms
) except -1
