# cython: boundscheck=False, initializedcheck=False
"""Stepwise regression over one band of atoms at a time.

The tableau is the band's Gram matrix G after the sweep operator has been applied to the chosen
atoms S. With H the inverse of G[S, S], and for each column j:

                  j not chosen                       j chosen
    fit[j]        the residual's correlation         the least-squares coefficient
    pivots[j]     squared norm outside span(S)       -H[j, j]
    row i, j      (H G[S, j])[i]                     -H[i, j]

So `fit[j] ** 2 / abs(pivots[j])` is what adding j gains, or what dropping it loses.
"""

import numpy as np

from libc.math cimport INFINITY, copysign, fabs, floor, log2
from libc.stdint cimport int32_t
from libc.string cimport memcpy, memset

cdef extern from "tableau.h" nogil:
    enum:
        COLUMN_MASK
        SWAP_REACH
    float bits_float(int32_t bits)
    int32_t best_addition(const float *fit, const float *pivots, const float *prices,
                          float min_novelty, int width)
    int32_t best_replacement(const float *fit, const float *pivots, const float *prices,
                             const float *row, float coefficient, float novelty,
                             float min_novelty, int first)
    void subtract_rows(float *target, const float *rows, const float *weights, int count, int width)
    void eliminate(float *rows, float *pivots, const float *pivot_row, int column, float direction,
                   int count, int width)
    void add_gram_row(float *target, const float *toeplitz, const float *hankel, const float *scale,
                      float amount, int width)

cdef enum:
    MAX_WIDTH = 384
    VISITS_PER_CHECKPOINT = 128

# A band with no atom is skipped if its squared correlations are under this share of the threshold.
cdef double QUIET_BAND = 0.2
# The relative price of atoms above those that are priced, which lengthen the coded block.
cdef float UNPRICED = 1.6
# A swap must gain this share of the threshold, so that rounding cannot make it cycle.
cdef double SWAP_MARGIN = 0.01
# Rounding errors feed on themselves in a crowded band. Each new pivot is known in two ways, and
# once they differ by this share the visit ends; the next one starts from a fresh tableau.
cdef double DRIFT = 0.01
# Later atoms may shrink a chosen atom's novelty to this share of the least allowed for a new one.
cdef double CROWDING = 0.1


cdef class Bands:
    """Sweeps over a dictionary's bands, changing `coefficients` in place."""

    cdef const float[:, ::1] toeplitz, hankel
    cdef const float[::1] scale
    cdef double[::1] coefficients
    cdef float[::1] changes, storage
    cdef int size, width, start, count
    cdef float min_novelty
    cdef double slack, gain
    cdef public int reach  # changes further below a band than this wait for the next FFT
    cdef bint drifted
    cdef object checkpoint
    cdef float *fit   # the tableau's first row; the chosen atoms' rows follow it
    cdef float *rows
    cdef int columns[MAX_WIDTH]
    cdef bint held[MAX_WIDTH]
    cdef float pivots[MAX_WIDTH]
    cdef float prices[MAX_WIDTH]
    cdef float entered[MAX_WIDTH]
    cdef float pivot_row[MAX_WIDTH]
    cdef float weights[MAX_WIDTH]

    def __init__(self, gram, double[::1] coefficients, int width, float min_novelty, checkpoint):
        if width % 32 or not SWAP_REACH <= width <= MAX_WIDTH:
            raise ValueError(f"unusable band width {width}")
        self.toeplitz, self.hankel, self.scale = gram
        self.coefficients, self.size = coefficients, coefficients.shape[0]
        self.width, self.min_novelty, self.checkpoint = width, min_novelty, checkpoint
        self.reach = self.size
        self.changes = np.zeros(self.size, np.float32)
        self.storage = np.zeros((width + 2) * width + 16, np.float32)
        self.fit = <float *>((<size_t>&self.storage[0] + 63) & ~<size_t>63)
        self.rows = self.fit + width

    def sweep(
        self,
        const float[::1] correlation,
        double threshold,
        bint shifted,
        const float[::1] relative_prices=None,
        double slack=-INFINITY,
        double step=0,
        double level_price=0,
    ):
        """Lower `error + threshold * (sum of the atoms' relative prices)`, band by band.

        `slack` is the allowed error less the present one. While it is not negative, no atom is
        added, and none is dropped unless the slack covers the loss. With a `step`, coefficients
        are also rounded to its multiples, at `level_price` of error for each doubling of a level.
        Returns the fall in error that the bands saw, which is exact if `reach` spans them all.
        """
        cdef int hop = self.width // 2, start = 0, advance = hop // 2 if shifted else hop, j
        cdef int visits = 0
        cdef bint priced = relative_prices is not None
        self.slack, self.gain = slack, 0
        with nogil:
            memset(&self.changes[0], 0, self.size * sizeof(float))
            while start < self.size:
                self.start = start
                if self.worth_a_visit(&correlation[0], threshold):
                    for j in range(self.width):
                        self.prices[j] = threshold
                    for j in range(self.width if priced else 0):
                        self.prices[j] *= (
                            relative_prices[start + j]
                            if start + j < relative_prices.shape[0] else UNPRICED
                        )
                    self.enter(&correlation[0])
                    self.improve(threshold)
                    self.leave(advance if step else 0, step, level_price)
                    visits += 1
                    if visits % VISITS_PER_CHECKPOINT == 0:
                        with gil:
                            self.checkpoint()
                start += advance
                advance = hop
        return self.gain

    cdef bint worth_a_visit(self, const float *correlation, double threshold) noexcept nogil:
        cdef int atom
        cdef double quiet = QUIET_BAND * threshold
        for atom in range(self.start, min(self.start + self.width, self.size)):
            if self.coefficients[atom] != 0 or correlation[atom] * correlation[atom] > quiet:
                return True
        return False

    cdef inline void add_row_of(self, float *target, int atom, float amount) noexcept nogil:
        add_gram_row(
            target, &self.toeplitz[atom & 1, self.size + self.start - atom],
            &self.hankel[atom & 1, self.start + atom], &self.scale[self.start],
            amount * self.scale[atom], self.width,
        )

    cdef void enter(self, const float *correlation) noexcept nogil:
        """Bring the correlations up to date, and project onto the band's chosen atoms."""
        cdef int inside = min(self.width, self.size - self.start), atom, j
        memset(self.fit, 0, self.width * sizeof(float))
        memset(self.pivots, 0, self.width * sizeof(float))
        for j in range(inside):
            self.fit[j] = correlation[self.start + j]
            self.entered[j] = self.coefficients[self.start + j]
            self.pivots[j] = 1
        for atom in range(max(0, self.start - self.reach), self.start + inside):
            if self.changes[atom] != 0:
                self.add_row_of(self.fit, atom, -self.changes[atom])
        self.count, self.drifted = 0, False
        for j in range(inside):
            # An atom that float32 cannot tell from the others is held at its value for this visit.
            self.held[j] = self.entered[j] != 0 and not self.add_if_safe(j, 2)
        for j in range(self.count):
            self.fit[self.columns[j]] += self.entered[self.columns[j]]

    cdef void load_pivot_row(self, int column) noexcept nogil:
        """Compute the tableau's row for an atom that is not chosen."""
        cdef int i
        memset(self.pivot_row, 0, self.width * sizeof(float))
        self.add_row_of(self.pivot_row, self.start + column, 1)
        for i in range(self.count):
            self.weights[i] = self.pivot_row[self.columns[i]]
        subtract_rows(self.pivot_row, self.rows, self.weights, self.count, self.width)
        for i in range(self.count):
            self.pivot_row[self.columns[i]] = self.rows[i * self.width + column]

    cdef void add(self, int column) noexcept nogil:
        cdef float *row = self.rows + self.count * self.width
        cdef float inverse
        cdef int j
        self.load_pivot_row(column)
        if fabs(self.pivot_row[column] - self.pivots[column]) > DRIFT * self.pivots[column]:
            self.drifted = True
        self.pivot_row[column] = self.pivots[column]
        inverse = 1 / self.pivots[column]
        self.gain += self.fit[column] * self.fit[column] * inverse
        eliminate(self.fit, self.pivots, self.pivot_row, column, 1, self.count + 1, self.width)
        for j in range(self.width):
            row[j] = self.pivot_row[j] * inverse
        row[column] = -inverse
        self.columns[self.count] = column
        self.count += 1

    cdef bint add_if_safe(self, int column, float leniency) noexcept nogil:
        """Add an atom, or bar it for this visit if it would make a chosen one nearly dependent."""
        cdef float share, limit = leniency / (CROWDING * self.min_novelty)
        cdef int i
        cdef bint safe = self.pivots[column] * limit > 1 and not self.drifted
        for i in range(self.count):
            share = self.rows[i * self.width + column]
            share *= share / self.pivots[column]
            if share > 1 and share - self.pivots[self.columns[i]] > limit:
                safe = False
        if safe:
            self.add(column)
        else:
            self.prices[column] = INFINITY
        return safe

    cdef void drop(self, int i) noexcept nogil:
        cdef int column = self.columns[i]
        cdef size_t row_bytes = self.width * sizeof(float)
        self.gain -= self.loss(i)
        memcpy(self.pivot_row, self.rows + i * self.width, row_bytes)
        self.pivot_row[column] = self.pivots[column]
        self.count -= 1
        if i != self.count:
            memcpy(self.rows + i * self.width, self.rows + self.count * self.width, row_bytes)
            self.columns[i] = self.columns[self.count]
        eliminate(self.fit, self.pivots, self.pivot_row, column, -1, self.count + 1, self.width)

    cdef inline float loss(self, int i) noexcept nogil:
        cdef int column = self.columns[i]
        return -self.fit[column] * self.fit[column] / self.pivots[column]

    cdef void improve(self, double threshold) noexcept nogil:
        """Add, drop and swap until none pays."""
        cdef int32_t key
        for _ in range(2 * self.width):
            if self.drifted:
                break
            key = 0
            if self.slack + self.gain < 0:
                key = best_addition(
                    self.fit, self.pivots, self.prices, self.min_novelty, self.width
                )
            if key:
                self.add_if_safe(key & COLUMN_MASK, 1)
            elif not self.drop_weakest(threshold) and not self.swap_all(threshold):
                break

    cdef bint drop_weakest(self, double threshold) noexcept nogil:
        cdef int i, weakest = -1
        cdef float profit, best = SWAP_MARGIN * threshold
        for i in range(self.count):
            profit = self.prices[self.columns[i]] - self.loss(i)
            if profit > best and not 0 <= self.slack + self.gain < self.loss(i):
                weakest, best = i, profit
        if weakest >= 0:
            self.drop(weakest)
        return weakest >= 0

    cdef bint swap_all(self, double threshold) noexcept nogil:
        """Offer each chosen atom's place to its neighbours."""
        cdef int i, column
        cdef int32_t key
        cdef float profit
        cdef bint swapped = False
        for i in range(self.count - 1, -1, -1):
            if self.drifted:
                break
            column = self.columns[i]
            key = best_replacement(
                self.fit, self.pivots, self.prices, self.rows + i * self.width, self.fit[column],
                -1 / self.pivots[column], self.min_novelty,
                max(0, min(column - SWAP_REACH // 2, self.width - SWAP_REACH)),
            )
            profit = bits_float(key & ~COLUMN_MASK) + self.prices[column] - self.loss(i)
            if key and profit > SWAP_MARGIN * threshold:
                self.drop(i)
                if self.add_if_safe(key & COLUMN_MASK, 1):
                    swapped = True
                else:
                    self.add(column)
        return swapped

    cdef void leave(self, int rounded, double step, double level_price) noexcept nogil:
        """Store the band's coefficients, those in the first `rounded` columns quantised."""
        cdef int i, j, column
        cdef double value
        cdef double results[MAX_WIDTH]
        cdef int inside = min(self.width, self.size - self.start)
        for j in range(inside):
            results[j] = self.coefficients[self.start + j] if self.held[j] else 0
            if self.held[j] and j < rounded:
                results[j] = step * floor(results[j] / step + 0.5)
                self.shift_held(j, results[j] - self.entered[j])
        while True:
            # The most independent atom goes first, while most others are free to absorb its error.
            i = -1
            for j in range(self.count):
                column = self.columns[j]
                if column < rounded and (i < 0 or self.pivots[column] > self.pivots[self.columns[i]]):
                    i = j
            if i < 0:
                break
            column = self.columns[i]
            results[column] = self.cheapest_multiple(column, step, level_price)
            self.fit[column] -= results[column]
            self.drop(i)
        for i in range(self.count):
            column = self.columns[i]
            value = self.coefficients[self.start + column]
            results[column] = value + (<double>self.fit[column] - self.entered[column])
        for j in range(inside):
            self.changes[self.start + j] += results[j] - self.coefficients[self.start + j]
            self.coefficients[self.start + j] = results[j]

    cdef void shift_held(self, int column, float change) noexcept nogil:
        self.load_pivot_row(column)
        subtract_rows(self.fit, self.pivot_row, &change, 1, self.width)

    cdef double cheapest_multiple(self, int column, double step, double level_price) noexcept nogil:
        cdef double magnitude = fabs(self.fit[column]), novelty = -1 / self.pivots[column]
        cdef double best = 0, least = magnitude * magnitude * novelty, cost
        cdef double level = max(1.0, floor(magnitude / step))
        for _ in range(2):
            cost = (magnitude - level * step) ** 2 * novelty
            cost += self.prices[column] + level_price * log2(level)
            if cost < least:
                best, least = level, cost
            level += 1
        return copysign(best * step, self.fit[column])
