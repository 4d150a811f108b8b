# cython: boundscheck=False, initializedcheck=False
"""Short passes over arrays, which keep the GIL: handing it over would take longer than they do."""

import numpy as np

from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport fabs
from libc.stdint cimport int32_t
from libc.string cimport strcmp

cdef extern from "simd.h" nogil:
    double squares(const double *values, size_t count)


def energy(values):
    """The sum of squares of a vector or of rows, rounded alike on every machine."""
    cdef Py_buffer view
    cdef Py_ssize_t row, last
    cdef double total = 0
    PyObject_GetBuffer(values, &view, PyBUF_RECORDS_RO)
    try:
        if not 1 <= view.ndim <= 2:
            raise ValueError("expected a vector or rows")
        last = view.ndim - 1
        if not view.len:
            return total
        if strcmp(view.format, b"d") or (view.shape[last] > 1 and view.strides[last] != 8):
            return energy(np.array(values, np.float64, order="C"))
        for row in range(view.shape[0] if last else 1):
            total += squares(<double *>(<char *>view.buf + row * view.strides[0]), view.shape[last])
        return total
    finally:
        PyBuffer_Release(&view)


def count_above(const double[:, :] rows, double least):
    """How many of the values have a larger size than `least`."""
    cdef Py_ssize_t row, i, count = 0
    for row in range(rows.shape[0]):
        for i in range(rows.shape[1]):
            count += fabs(rows[row, i]) > least
    return count


def count_used(const int32_t[::1] values):
    """How many are not zero."""
    cdef Py_ssize_t i
    cdef int count = 0
    for i in range(values.shape[0]):
        count += values[i] != 0
    return count
