cimport cython

@cython.final
cdef class Restarts:
    cdef readonly bint dynamic, alternating, paused
    cdef bint stable
    cdef long long conflicts, luby_index, luby_value, mode_end, mode_ticks, switches, total
    cdef double fast_glue, slow_glue
    cdef void pause(self, bint is_paused) noexcept
    cdef void note_conflict(self, int glue) noexcept
    cdef bint due(self, bint steered) noexcept
    cdef void note_restart(self) noexcept
    cdef bint switching(self, long long ticks) noexcept
    cdef void switch(self, long long ticks) noexcept

cdef long long LEAST_CONFLICTS, MOST_CONFLICTS, STABLE_UNIT, STEERED_UNIT, FIRST_MODE_CONFLICTS
cdef long long FAST_WINDOW, SLOW_WINDOW
cdef double GLUE_MARGIN
