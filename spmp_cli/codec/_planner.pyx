# cython: boundscheck=False, initializedcheck=False
"""Cheap estimates of bits and error (see planner.h), and the search for blocks and seams."""

import numpy as np

from libc.math cimport INFINITY, M_LN2, exp, fabs, log, log2

cdef extern from "planner.h" nogil:
    ctypedef struct Eight:
        pass
    ctypedef struct Complex:
        pass
    void error_sums(const float *powers, int count, float mu, double *sums)
    void folded_spectra(const float *x, int size, const Eight *windows, const float *turns,
                        Complex *z)
    void seam_bits(const Complex *z, int size, float mu, double *bits)

cdef enum:
    WIDTHS = 4       # seam widths tried on each side of a block
    WIDTH_BITS = 17  # widths are powers of two below 2 ** WIDTH_BITS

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


cdef class Search:
    """The cheapest way to cover `cells` cells with blocks, found as a shortest path.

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

    def __init__(self, samples, int margin, int cell, int cells, bundle_ends, allowed,
                 double level):
        self.samples, self.margin, self.cell, self.cells = samples, margin, cell, cells
        self.bundle_ends, self.allowed, self.level = bundle_ends, allowed, level

    def run(self, list shapes, double block_bits):
        """Each block's first cell and left seam width, given (size, stride, widths, tables)."""
        cdef int largest = max([shape[0] for shape in shapes])
        self.spectra = np.empty(16 * largest + 16, np.float32)
        self.powers = np.empty(2 * largest, np.float32)
        cdef list priced = [self.price_shape(*shape) for shape in shapes]
        cdef double[:, ::1] least = np.full((self.cells + 1, WIDTH_BITS), INFINITY)
        cdef int[:, :, ::1] came_from = np.zeros((self.cells + 1, WIDTH_BITS, 2), np.intc)
        cdef const double[:, ::1] bits
        cdef const int[::1] widths
        cdef int start, stop, span, stride, left, right
        cdef double total
        cdef list steps = [(shape[0] // self.cell, shape[1]) for shape in shapes]
        least[0, :] = 0
        for start in range(self.cells):
            for index, (span, stride) in enumerate(steps):
                if start % stride or not self.fits(start, span):
                    continue
                bits, widths = priced[index], shapes[index][2]
                stop = min(start + span, self.cells)
                for left in range(WIDTHS):
                    if left == 0 and stop - start < span and start and span > 1:
                        continue  # a cut block has no room for its widest seam
                    for right in range(WIDTHS):
                        total = least[start, widths[left]] + block_bits
                        total += bits[start // stride, WIDTHS * left + right]
                        if total < least[stop, widths[right]]:
                            least[stop, widths[right]] = total
                            came_from[stop, widths[right], 0] = start
                            came_from[stop, widths[right], 1] = widths[left]
        stop, right = self.cells, np.argmin(least[self.cells])
        path = []
        while stop:
            stop, right = came_from[stop, right, 0], came_from[stop, right, 1]
            path.append((stop, 1 << right))
        return path[::-1]

    cdef inline bint fits(self, int start, int span) noexcept nogil:
        """A block may be cut at the end, unless a block of half its size would do."""
        return 2 * (self.cells - start) > span

    def price_shape(self, int size, int stride, widths, const float[:, ::1] windows,
                    const float[::1] turns):
        result = np.zeros(((self.cells - 1) // stride + 1, WIDTHS * WIDTHS))
        cdef double[:, ::1] bits = result
        cdef int index, bundle, i, span = size // self.cell, start
        with nogil:
            for index in range(bits.shape[0]):
                start = index * stride
                if not self.fits(start, span):
                    break
                for bundle in range(self.bundle_ends.shape[0]):
                    self.add_bits(bundle, start, size, &windows[0, 0], &turns[0], &bits[index, 0])
                # Past the end lies the sound's mirror image, which a cut block does not code.
                for i in range(WIDTHS * WIDTHS):
                    bits[index, i] *= min(1.0, <double>(self.cells - start) / span)
        return result

    cdef void add_bits(self, int bundle, int start, int size, const float *windows,
                       const float *turns, double *bits) noexcept nogil:
        cdef int first = self.bundle_ends[bundle - 1] if bundle else 0
        cdef int channels = self.bundle_ends[bundle] - first, channel, i
        cdef int span = size // self.cell, stop = min(start + span, self.cells)
        cdef float *spectra = <float *>((<size_t>&self.spectra[0] + 63) & ~<size_t>63)
        cdef double mu, allowed = 0, slope
        cdef float widest
        if not self.level:
            allowed = self.allowed[bundle, stop] - self.allowed[bundle, start]
            allowed *= <double>span / (stop - start)
            if not allowed > 0:
                return
        for channel in range(channels):
            folded_spectra(
                &self.samples[first + channel, self.margin + start * self.cell], size,
                <const Eight *>windows, turns, <Complex *>(spectra + 8 * size * channel),
            )
        if self.level:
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
