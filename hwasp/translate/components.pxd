cimport cython

from hwasp.core.constants cimport LIST_HEADER
from hwasp.core.lists cimport Lists
from hwasp.program.program cimport Program
from hwasp.translate.rules cimport RuleCursor, WeightRuleCursor
from hwasp.translate.survey cimport Survey
from hwasp.vectors cimport IntVec

cdef int UNVISITED, OPEN

cdef Lists dependency_graph(Program program, Survey survey, object pulse)
cdef int add_dependencies(Lists graph, int node, IntVec body, int start, int end, int step, Survey survey) except -1
cdef IntVec cyclic_components(Lists graph, int node_count)
cdef bint has_self_loop(Lists graph, int node) noexcept
cpdef IntVec find_components(Program program, Survey survey, object pulse)
