# cython: boundscheck=False, initializedcheck=False
"""Trellis-coded quantisation of a basis block, by error plus bits.

Two quantisers with interleaved points take turns as the parities of the levels dictate. A
Viterbi search over the eight states finds a sequence with about 1 dB less error than rounding
gives for the same bits.
"""

import numpy as np

from libc.math cimport fabs
from libc.stdint cimport int32_t
from libc.stdlib cimport free, malloc

cdef extern from "trellis.h" nogil:
    float MOST_SAVING
    ctypedef struct Decisions:
        pass
    int reach_above(const double *coefficients, int count, double least)
    void rough_values(const double *coefficients, int count, double inverse_step, double dead_zone,
                      int32_t *values)
    int search(const double *coefficients, int count, double inverse_step, float bit_price,
               const float *prices, size_t row, Decisions *decisions, int32_t *halves,
               int32_t *values, double *cost)
    double error_of(const double *coefficients, const int32_t *values, int count, double step,
                    double most_saving, double *saving)
    double squares(const double *values, size_t count)

cdef enum:
    MAX_LEVEL = 1 << 29

# Without the trellis, this share of a step is added before rounding down. A level that follows
# a run of zeros is dear, and gets less.
cdef double ROUND_UP = 0.4, ROUND_UP_ALONE = 0.15
cdef int ALONE_AFTER = 6


def rough_sizes(const double[::1] coefficients, double half_step, double last_worth,
                double dead_zone):
    """About the sizes that the trellis will give, up to the last above `last_worth` half steps."""
    cdef int count = reach_above(&coefficients[0], coefficients.shape[0], last_worth * half_step)
    cdef int32_t[::1] values = np.empty(count, np.int32)
    rough_values(&coefficients[0], count, 1 / half_step, dead_zone, &values[0])
    return values.base


def quantise(const double[::1] coefficients, double half_step, double bit_price,
             const float[:, ::1] prices):
    """Values in half steps, their squared error, and an estimate of their bits.

    Minimises `error / half_step ** 2 + bit_price * bits`. `prices` are from `Forecast.price`, and
    no position beyond them is coded.
    """
    cdef int count = prices.shape[1], end
    if prices.shape[0] != 6 or count > coefficients.shape[0]:
        raise ValueError("the prices do not fit the coefficients")
    cdef int32_t[::1] values = np.empty(count, np.int32)
    cdef char *scratch = <char *>malloc(24 * <size_t>count + 1)
    if not scratch:
        raise MemoryError
    cdef double cost, saving, error, square = half_step * half_step
    with nogil:
        end = search(&coefficients[0], count, 1 / half_step, bit_price, &prices[0, 0], count,
                     <Decisions *>scratch, <int32_t *>(scratch + 8 * <size_t>count),
                     &values[0], &cost)
        free(scratch)
        error = error_of(&coefficients[0], &values[0], end, half_step, MOST_SAVING * square,
                         &saving)
        cost += (saving - error) / square
        error += squares(&coefficients[0] + end, coefficients.shape[0] - end)
    return values.base[:end], error, max(cost, 0) / bit_price


def round_with_dead_zone(const double[::1] coefficients, double half_step):
    """Whole steps, counted in half steps, and their squared error."""
    cdef int extent = coefficients.shape[0], i, last = -1
    cdef double inverse = 0.5 / half_step, error = 0, size, gap
    cdef int32_t level
    with nogil:
        while extent and fabs(coefficients[extent - 1]) * inverse < 1 - ROUND_UP_ALONE:
            extent -= 1
            error += coefficients[extent] * coefficients[extent]
    result = np.empty(extent, np.int32)
    cdef int32_t[::1] values = result
    with nogil:
        for i in range(extent):
            size = min(fabs(coefficients[i]) * inverse, MAX_LEVEL - 2.0)
            level = <int32_t>(size + ROUND_UP)
            level *= (size >= 1 - ROUND_UP_ALONE) | (i - last <= ALONE_AFTER)
            last += (i - last) * (level != 0)
            values[i] = 2 * level * (1 - 2 * (coefficients[i] < 0))
            gap = coefficients[i] - values[i] * half_step
            error += gap * gap
    return result[: last + 1], error
