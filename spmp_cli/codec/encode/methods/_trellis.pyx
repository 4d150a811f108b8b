# cython: boundscheck=False, initializedcheck=False
"""Trellis-coded quantisation of a basis block, by error plus bits.

Two quantisers with interleaved points take turns as the parities of the levels dictate. A
Viterbi search over the eight states finds a sequence with about 1 dB less error than rounding
gives for the same bits.
"""

import numpy as np

from libc.math cimport fabs
from libc.stdint cimport int16_t, int32_t, uint8_t
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy, memset

from spmp_cli.bitstream._context cimport *

cdef enum:
    STATES = 8

cdef double UNREACHED = 1e300
# No coefficient under this many half steps is worth being a block's last.
cdef double LAST_WORTH = 0.85
# Above this many half steps, zero is not tried.
cdef double ZERO_REACH = 3.5
# Without the trellis, this share of a step is added before rounding down. A level that follows
# a run of zeros is dear, and gets less.
cdef double ROUND_UP = 0.4, ROUND_UP_ALONE = 0.15
cdef int ALONE_AFTER = 6

# A branch is `2 * quantiser + parity`.
cdef struct Position:
    int16_t logits[2 * OUTPUTS]
    int32_t sizes[4]
    uint8_t shift, came_by_one

# SOURCES[state][parity] is the state from which a level of that parity leads to `state`.
cdef int SOURCES[STATES][2]
for _state in range(STATES):
    for _parity in range(2):
        SOURCES[next_state(_state, _parity)][_parity] = _state


cdef class Trellis:
    """Quantises one block's coefficients, again and again while the encoder looks for a step.

    The network runs along the best path so far. Its verdicts are kept, so that a search at a
    nearby step can do without it.
    """

    cdef const double[::1] coefficients
    cdef Position *positions
    cdef int predicted
    cdef const float *bit_costs

    def __init__(self, const double[::1] coefficients):
        self.coefficients = coefficients

    def __dealloc__(self):
        free(self.positions)

    def quantise(self, double half_step, double bit_price, Forecast forecast=None):
        """Values in half steps, their squared error, and an estimate of their bits.

        Minimises `error / half_step ** 2 + bit_price * bits`. Without a `forecast` the last
        one's verdicts serve, and no position beyond those is coded.
        """
        cdef int extent = self.coefficients.shape[0], i
        cdef double error = 0, cost, gap
        cdef Position *grown
        with nogil:
            while extent and fabs(self.coefficients[extent - 1]) < LAST_WORTH * half_step:
                extent -= 1
        if forecast is None:
            extent = min(extent, self.predicted)
        else:
            if extent > forecast.count:
                raise ValueError("more coefficients than positions")
            grown = <Position *>realloc(self.positions, (extent + 1) * sizeof(Position))
            if grown == NULL:
                raise MemoryError
            self.positions, self.predicted, self.bit_costs = grown, extent, forecast.bit_costs
        result = np.empty(extent, np.int32)
        cdef int32_t[::1] values = result
        cdef const Context *start = NULL
        if forecast is not None:
            start = &forecast.start
        cdef double coded_error = 0
        with nogil:
            extent = self.search(1 / half_step, bit_price, start, values, &cost)
            for i in range(extent):
                gap = self.coefficients[i] - values[i] * half_step
                coded_error += gap * gap
            for i in range(extent, self.coefficients.shape[0]):
                error += self.coefficients[i] * self.coefficients[i]
        bits = max(cost - coded_error / (half_step * half_step), 0) / bit_price
        return result[:extent], error + coded_error, bits

    cdef int search(self, double inverse_step, double bit_price, const Context *start,
                    int32_t[::1] values, double *best_cost) noexcept nogil:
        """Fill `values`, and return how many are coded."""
        cdef double paths[STATES]
        cdef double extended[STATES]
        cdef double branches[4]
        cdef double leaders[2]
        cdef Context context
        memset(&context, 0, sizeof(context))
        cdef Position *here
        cdef int i, state, branch, best, quantiser, came_by_one, end = -1, end_state = 0
        cdef int32_t end_size = 0
        cdef double size, by_zero, by_one, total, least, ending
        cdef double shortfall = 0  # what ending at `end` costs, with all since then left as zero
        cdef bint negative
        if start:
            context = start[0]
        for state in range(STATES):
            paths[state] = UNREACHED
        paths[0] = best_cost[0] = 0
        for i in range(values.shape[0]):
            here = &self.positions[i]
            size = min(fabs(self.coefficients[i]) * inverse_step, 2.0 * (MAX_LEVEL - 2))
            negative = self.coefficients[i] < 0
            if start:
                memcpy(here.logits, consult(&context, 0, 1), sizeof(here.logits))
                here.shift = context.shift
                if negative == (context.polarity < 0):
                    here.logits[SIGN_OUTPUT] *= -1
                    here.logits[OUTPUTS + SIGN_OUTPUT] *= -1
            for quantiser in range(2):
                self.price_branches(here, quantiser, size, bit_price, &branches[2 * quantiser])
                leaders[quantiser] = min(
                    min(paths[quantiser], paths[2 + quantiser]),
                    min(paths[4 + quantiser], paths[6 + quantiser]),
                )
            best, least = 0, leaders[0] + branches[0]
            for branch in range(1, 4):
                total = leaders[branch >> 1] + branches[branch]
                best = branch if total < least else best
                least = min(total, least)
            shortfall += size * size
            if least < shortfall and here.sizes[best]:
                quantiser = best >> 1
                ending = here.logits[quantiser * OUTPUTS + END_OUTPUT] * (-bit_price / 32)
                if least + ending < shortfall:
                    shortfall = best_cost[0] = least + ending
                    end, end_size, end_state = i, here.sizes[best], quantiser
                    while paths[end_state] != leaders[quantiser] and end_state < STATES - 2:
                        end_state += 2
            came_by_one = 0
            for state in range(STATES):
                by_zero = paths[SOURCES[state][0]] + branches[2 * (state >> 2)]
                by_one = paths[SOURCES[state][1]] + branches[2 * (state >> 2) + 1]
                came_by_one |= (by_one < by_zero) << state
                extended[state] = min(by_zero, by_one)
            paths, here.came_by_one = extended, came_by_one
            if start:
                advance(&context, half_steps(here.sizes[best], best >> 1) * (1 - 2 * negative))
        state = end_state
        for i in range(end, -1, -1):
            if i < end:
                here = &self.positions[i]
                came_by_one = (here.came_by_one >> state) & 1
                state = SOURCES[state][came_by_one]
                end_size = here.sizes[2 * (state & 1) + came_by_one]
            values[i] = half_steps(end_size, state & 1) * (1 - 2 * (self.coefficients[i] < 0))
        return end + 1

    cdef inline void price_branches(self, Position *here, int quantiser, double size,
                                    double bit_price, double *branches) noexcept nogil:
        """The cheapest level of each parity on one quantiser."""
        cdef const int16_t *logits = &here.logits[quantiser * OUTPUTS]
        cdef const float *costs = self.bit_costs
        cdef int32_t *sizes = &here.sizes[2 * quantiser]
        cdef float extra = costs[logits[SIGN_OUTPUT]] + costs[-logits[END_OUTPUT]]
        cdef int32_t below = max(1, <int32_t>((size + quantiser) * 0.5)), level
        cdef double gap, as_zero
        if below == 1 and not here.shift:  # most positions, so spelt out
            extra += costs[logits[0]]
            gap = size - (2 - quantiser)
            branches[1] = gap * gap + bit_price * (extra + costs[-logits[1]])
            gap -= 2
            branches[0] = gap * gap + bit_price * (extra + costs[logits[1]] + costs[-logits[2]])
            as_zero = size * size + bit_price * costs[-logits[0]]
            sizes[0], sizes[1] = 2 * (branches[0] < as_zero), 1
            branches[0] = min(branches[0], as_zero)
            return
        for level in range(below, below + 2):
            gap = size - (2 * level - quantiser)
            sizes[level & 1] = level
            branches[level & 1] = (
                gap * gap + bit_price * (extra + size_cost(costs, logits, here.shift, level))
            )
        if size < ZERO_REACH:
            as_zero = size * size + bit_price * size_cost(costs, logits, here.shift, 0)
            if as_zero < branches[0]:
                sizes[0], branches[0] = 0, as_zero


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
