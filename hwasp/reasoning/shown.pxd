cimport cython

from hwasp.vectors cimport ByteVec, IntVec, LongVec

cpdef list holding(IntVec literals, ByteVec values)
cpdef list assigned(IntVec literals, ByteVec values)

@cython.locals(held=LongVec)
cpdef bytes held_items(LongVec items, IntVec literals, ByteVec values)

@cython.locals(flags=ByteVec)
cpdef bytes truth_values(IntVec literals, ByteVec values)

@cython.locals(copy=ByteVec)
cpdef ByteVec copy_of(ByteVec values)
