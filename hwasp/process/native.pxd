from cpython.pythread cimport (
    NOWAIT_LOCK,
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_release_lock,
    PyThread_type_lock,
)
from libc.errno cimport EAGAIN, EINTR, errno
from libc.stdlib cimport malloc
from posix.signal cimport SA_ONSTACK, SS_DISABLE, sigaction, sigaction_t, sigaltstack, sigfillset, stack_t
from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec
from posix.unistd cimport _exit, read, write

cdef extern from "<poll.h>" nogil:
    enum: POLLIN, POLLOUT
    struct pollfd:
        int fd
        short events
    int poll(pollfd*, int, int)

ctypedef PyThread_type_lock Lock
ctypedef const char* Text
ctypedef void (*Handler)(int) noexcept nogil

cdef inline Lock new_lock() except NULL:
    cdef Lock lock = PyThread_allocate_lock()
    if lock == NULL:
        raise MemoryError
    return lock

cdef inline void acquire(Lock lock) noexcept nogil:
    if not PyThread_acquire_lock(lock, NOWAIT_LOCK):  # which spares a look at the clock
        PyThread_acquire_lock(lock, WAIT_LOCK)

cdef inline void release(Lock lock) noexcept nogil:
    PyThread_release_lock(lock)

cdef inline double now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return time.tv_sec + time.tv_nsec * 1e-9

cdef inline bint is_ready(int descriptor, short events, int milliseconds) noexcept nogil:
    cdef pollfd wanted
    wanted.fd = descriptor
    wanted.events = events
    return poll(&wanted, 1, milliseconds) > 0

cdef inline int pass_on_byte(int source, int target, int milliseconds) noexcept nogil:
    cdef unsigned char byte = 0
    if is_ready(source, POLLIN, milliseconds) and read(source, &byte, 1) == 1:
        write_all(target, <Text>&byte, 1, 0)
    return byte

cdef inline void write_all(int target, Text text, Py_ssize_t size, int milliseconds) noexcept nogil:
    cdef Py_ssize_t count
    while size and is_ready(target, POLLOUT, milliseconds):
        count = write(target, text, min(size, 512))  # so little never blocks
        if count >= 0:
            text += count
            size -= count
        elif errno != EINTR and errno != EAGAIN:
            return

cdef inline void trap(int number, Handler handler) noexcept:
    cdef sigaction_t action
    cdef stack_t stack
    sigaltstack(NULL, &stack)
    if stack.ss_flags & SS_DISABLE:  # endless recursion leaves no room on the usual one
        stack.ss_size, stack.ss_flags = 1 << 16, 0
        stack.ss_sp = malloc(stack.ss_size)
        if stack.ss_sp != NULL:
            sigaltstack(&stack, NULL)
    sigaction(number, NULL, &action)
    action.sa_handler, action.sa_flags = handler, SA_ONSTACK
    sigfillset(&action.sa_mask)
    sigaction(number, &action, NULL)

cdef inline void end_process(int code) noexcept nogil:
    _exit(code)
