cimport cython

from hwasp.formats.aspif cimport AspifParser
from hwasp.formats.builder cimport Builder
from hwasp.formats.numbering cimport Numbering
from hwasp.formats.scanner cimport Scanner
from hwasp.program.program cimport Program
from hwasp.vectors cimport IntVec

@cython.final
cdef class StepReader:
    cdef Scanner scanner
    cdef Builder builder
    cdef AspifParser parser
    cdef readonly Program program
    cdef readonly Numbering numbering
    cdef readonly object names
    cdef readonly IntVec weight_rule_places, assumptions
    cdef Py_ssize_t externals_taken
