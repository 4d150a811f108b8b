# cython: boundscheck=False, initializedcheck=False
"""Passes over samples that numpy would make in several slower ones. Rows must be contiguous."""

import numpy as np

from libc.stdint cimport int64_t

ctypedef double[:, :] Rows
ctypedef const double[:, :] ConstRows


cdef check_rows(ConstRows rows, Py_ssize_t frames):
    if rows.shape[1] < frames or (rows.shape[1] > 1 and rows.strides[1] != sizeof(double)):
        raise ValueError("rows are too short or not contiguous")


cdef inline double squares(const double *values, Py_ssize_t count) noexcept nogil:
    cdef double sums[8]
    cdef Py_ssize_t i, lane
    for lane in range(8):
        sums[lane] = values[count - 1 - lane] ** 2 if lane < count % 8 else 0
    for i in range(count // 8):
        for lane in range(8):
            sums[lane] += values[8 * i + lane] * values[8 * i + lane]
    return sums[0] + sums[1] + sums[2] + sums[3] + sums[4] + sums[5] + sums[6] + sums[7]


def run_energies(ConstRows rows, const int64_t[::1] starts):
    """The sum of squares over all rows from each start to the next, or to the end."""
    cdef Py_ssize_t runs = starts.shape[0], run, row, stop
    check_rows(rows, starts[runs - 1] if runs else 0)
    result = np.zeros(runs)
    cdef double[::1] energies = result
    with nogil:
        for row in range(rows.shape[0]):
            for run in range(runs):
                stop = starts[run + 1] if run + 1 < runs else rows.shape[1]
                energies[run] += squares(&rows[row, starts[run]], stop - starts[run])
    return result


def unfold(Rows rows, Py_ssize_t boundary, const double[::1] own, const double[::1] mirror):
    """Undo a fold in place."""
    cdef Py_ssize_t row, n
    cdef double *middle
    cdef double before, after
    check_rows(rows, boundary + own.shape[0])
    if boundary < own.shape[0]:
        raise ValueError("the fold is too wide")
    with nogil:
        for row in range(rows.shape[0]):
            middle = &rows[row, boundary]
            for n in range(own.shape[0]):
                before, after = middle[-1 - n], middle[n]
                middle[-1 - n] = own[n] * before + mirror[n] * after
                middle[n] = own[n] * after - mirror[n] * before


def pack_for_dct4(ConstRows rows, const double[::1] turns):
    """Even samples as real parts and the odd ones, reversed, as imaginary parts, all turned."""
    cdef Py_ssize_t length = turns.shape[0], row, n
    cdef const double *source
    cdef double real, imaginary
    check_rows(rows, length)
    result = np.empty((rows.shape[0], length))
    cdef double[:, ::1] packed = result
    with nogil:
        for row in range(rows.shape[0]):
            source = &rows[row, 0]
            for n in range(0, length, 2):
                real, imaginary = source[n], source[length - 1 - n]
                packed[row, n] = real * turns[n] - imaginary * turns[n + 1]
                packed[row, n + 1] = real * turns[n + 1] + imaginary * turns[n]
    return result


def unpack_dct4(const double[:, ::1] packed, const double[::1] turns):
    """The mirror of `pack_for_dct4`, after the FFT."""
    cdef Py_ssize_t length = turns.shape[0], row, n
    cdef double real, imaginary
    check_rows(packed, length)
    result = np.empty((packed.shape[0], length))
    cdef double[:, ::1] rows = result
    with nogil:
        for row in range(rows.shape[0]):
            for n in range(0, length, 2):
                real, imaginary = packed[row, n], packed[row, n + 1]
                rows[row, n] = real * turns[n] - imaginary * turns[n + 1]
                rows[row, length - 1 - n] = -real * turns[n + 1] - imaginary * turns[n]
    return result
