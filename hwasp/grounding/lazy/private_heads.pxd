from hwasp.formats.numbering cimport Numbering
from hwasp.joins.constants cimport FAILS
from hwasp.joins.tables cimport Table
from hwasp.program.constants cimport CHOICE, RULE_HEADER
from hwasp.program.program cimport Program
from hwasp.vectors cimport IntVec

cpdef IntVec renumbered(object literals, Numbering numbering)
cpdef Table claim_heads(Program program, int marker, Table table, IntVec heads)
