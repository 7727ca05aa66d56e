cdef list terms_of(dict polynomial, object sign, tuple condition)
cdef object refuse_products(object terms)
