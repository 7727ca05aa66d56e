from hwasp.vectors cimport ByteVec, IntVec

cpdef list holding(IntVec literals, ByteVec values)
