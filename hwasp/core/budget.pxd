cimport cython

@cython.final
cdef class Budget:
    cdef readonly long long effort, conflicts, conflict_limit, restart_limit
    cpdef Budget until(self, long long effort, long long conflicts)
