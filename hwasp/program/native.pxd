from cpython.object cimport Py_EQ

cdef extern from "Python.h":
    Py_hash_t text_hash "PyUnicode_Type.tp_hash"(object text) except -1
    object PyUnicode_RichCompare(object first, object second, int operation)

cdef inline object same_text(object first, object second):
    return PyUnicode_RichCompare(first, second, Py_EQ)
