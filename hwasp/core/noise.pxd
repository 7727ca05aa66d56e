cdef long long next_noise(long long noise) noexcept
