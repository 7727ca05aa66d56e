cimport cython

from hwasp.process.native cimport (
    Lock,
    Text,
    acquire,
    end_process,
    new_lock,
    now,
    pass_on_byte,
    release,
    trap,
    write_all,
)


@cython.final
cdef class EmergencyExit:
    cdef Lock lock
    cdef int output, holds, exit_code
    cdef public bint retired
    cdef tuple endings
    cdef Text interrupted, timed_out, crashed
    cdef Py_ssize_t interrupted_size, timed_out_size, crashed_size

    cpdef void prepare(self, bytes interrupted, bytes timed_out, int exit_code)
    @cython.locals(patience=int, signalled=bint, overdue=bint, deadline=double)
    cpdef void stand_by(self, int wakeup, int relay, int stop_signals, double seconds) noexcept

cdef EmergencyExit _trapping

cdef void _on_crash(int number) noexcept nogil
