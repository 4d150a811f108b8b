# cython: boundscheck=False, initializedcheck=False
"""Cheap estimates of bits and error (see planner.h), and the search for blocks and seams."""

import numpy as np

from libc.math cimport INFINITY, M_LN2, exp, fabs, log, log2
from libc.stdint cimport uint8_t

cdef extern from "planner.h" nogil:
    ctypedef struct Eight:
        pass
    ctypedef struct Complex:
        pass
    void error_sums(const float *powers, int count, float mu, double *sums)
    void folded_spectra(const float *x, int size, const Eight *windows, const float *turns,
                        Complex *z)
    void seam_bits(const Complex *z, int size, float mu, double *bits)
    void weigh_bands(Eight *rows, const uint8_t *bands, const float *weights, int size)

cdef enum:
    WIDTHS = 4  # seam widths tried on each side of a block

# Keeps mu times a power within float32.
cdef double MAX_MU = 1e18


cdef double solve_mu(const float *powers, int count, double allowed, double precision,
                     double *slope) noexcept nogil:
    """Newton's method on logarithms, from the side where it cannot overshoot."""
    cdef double sums[2]
    cdef double mu = min(count / allowed, MAX_MU), miss
    slope[0] = 1
    for _ in range(12):
        error_sums(powers, count, mu, sums)
        if not sums[1] > 0:
            break
        miss, slope[0] = log(sums[0] / mu / allowed), sums[1] / sums[0]
        mu = min(mu * exp(max(miss / slope[0], -3)), MAX_MU)
        if fabs(miss) < precision:
            break
    return mu


def water_level(const double[::1] coefficients, double allowed_error):
    """The level at which the estimated error is `allowed_error`, and d log error / d log level."""
    cdef int count = coefficients.shape[0], i
    cdef float[::1] powers = np.zeros(count + 8 - count % 8, np.float32)
    cdef double mu, slope, unit = 1 / allowed_error, power
    with nogil:
        for i in range(count):
            power = coefficients[i] * coefficients[i] * unit
            powers[i] = 0 if power < 1e-15 else min(power, 1e15)
        mu = solve_mu(&powers[0], powers.shape[0], 1, 0.02, &slope)
    return allowed_error / mu, slope


def rotation_bits(const double[:, ::1] pair, double cosine, double sine, double level):
    """Estimated bits for two rows of coefficients after a rotation."""
    cdef double product = 1, bits = 0, first, second, mu = 1 / level
    cdef int i
    with nogil:
        for i in range(pair.shape[1]):
            first = cosine * pair[0, i] + sine * pair[1, i]
            second = cosine * pair[1, i] - sine * pair[0, i]
            product *= (1 + mu * first * first) * (1 + mu * second * second)
            if product > 1e150:
                bits, product = bits + log2(product), 1
    return (bits + log2(product)) / 2


def relax(const int[::1] sources, const int[::1] targets, const double[::1] costs, int nodes):
    """Shortest paths from node 0, given edges in an order in which paths can take them.

    Returns each node's distance, and the edge by which it is reached.
    """
    distances, arrivals = np.full(nodes, INFINITY), np.full(nodes, -1, np.intc)
    cdef double[::1] distance = distances
    cdef int[::1] arrival = arrivals
    cdef int edge
    with nogil:
        distance[0] = 0
        for edge in range(costs.shape[0]):
            if distance[sources[edge]] + costs[edge] < distance[targets[edge]]:
                distance[targets[edge]] = distance[sources[edge]] + costs[edge]
                arrival[targets[edge]] = edge
    return distances, arrivals


cdef class Estimator:
    """Estimates the bits of candidate blocks in a run of `cells` cells.

    `samples` is shaped (channels, frames) with `margin` frames before the first cell and enough
    after the last. `bundle_ends` says where each bundle's channels end. Either `level` is one
    water level for all, or `allowed[bundle]` is the running sum of each cell's allowed error.
    """

    cdef const float[:, ::1] samples
    cdef const double[:, ::1] allowed
    cdef const int[::1] bundle_ends
    cdef float[::1] spectra, powers
    cdef int margin, cell, cells
    cdef double level
    cdef const uint8_t *bands

    def __init__(self, samples, int margin, int cell, int cells, bundle_ends, allowed,
                 double level):
        self.samples, self.margin, self.cell, self.cells = samples, margin, cell, cells
        self.bundle_ends, self.allowed, self.level = bundle_ends, allowed, level

    def price(self, int size, const int[::1] starts, const float[:, ::1] windows,
              const float[::1] turns, const uint8_t[::1] bands=None,
              const float[:, :, ::1] weights=None):
        """Bits for a block of `size` frames at each start cell, by left and right seam.

        `weights`, shaped (starts, bundles, bands), scale each band so that its water level is 1.
        `bands` then has the band of each coefficient.
        """
        result = np.zeros((starts.shape[0], WIDTHS, WIDTHS))
        cdef double[:, :, ::1] bits = result
        cdef int index, bundle
        cdef bint weighted = weights is not None
        self.bands = &bands[0] if weighted else NULL
        self.spectra = np.empty(16 * size + 16, np.float32)
        self.powers = np.empty(2 * size, np.float32)
        with nogil:
            for index in range(starts.shape[0]):
                for bundle in range(self.bundle_ends.shape[0]):
                    self.add_bits(
                        bundle, starts[index], size, &windows[0, 0], &turns[0], &bits[index, 0, 0],
                        &weights[index, bundle, 0] if weighted else NULL,
                    )
        return result

    cdef void add_bits(self, int bundle, int start, int size, const float *windows,
                       const float *turns, double *bits, const float *weights) noexcept nogil:
        cdef int first = self.bundle_ends[bundle - 1] if bundle else 0
        cdef int channels = self.bundle_ends[bundle] - first, channel, i
        cdef int span = size // self.cell, stop = min(start + span, self.cells)
        cdef float *spectra = <float *>((<size_t>&self.spectra[0] + 63) & ~<size_t>63)
        cdef double mu, allowed = 0, slope
        cdef float widest
        if not self.level and not weights:
            allowed = self.allowed[bundle, stop] - self.allowed[bundle, start]
            allowed *= <double>span / (stop - start)
            if not allowed > 0:
                return
        for channel in range(channels):
            folded_spectra(
                &self.samples[first + channel, self.margin + start * self.cell], size,
                <const Eight *>windows, turns, <Complex *>(spectra + 8 * size * channel),
            )
        if weights:
            mu = 1
            for channel in range(channels):
                weigh_bands(<Eight *>(spectra + 8 * size * channel), self.bands, weights, size)
        elif self.level:
            mu = min(1 / self.level, MAX_MU)
        else:
            for i in range(size * channels):
                widest = spectra[8 * i] + spectra[8 * i + WIDTHS]
                self.powers[i] = widest * widest + <float>1e-30
            mu = solve_mu(&self.powers[0], size * channels, allowed, 0.1, &slope)
        seam_bits(<const Complex *>spectra, size * channels, mu, bits)
        # The bits count the error at the level's price; what is allowed is free. The sum is
        # stationary in mu, so a rough mu will do.
        for i in range(WIDTHS * WIDTHS):
            bits[i] = max(bits[i] - mu * allowed / (2 * M_LN2), 0)
