# cython: boundscheck=False, initializedcheck=False
"""Writes, reads and prices one channel's values in a block. They are counted in half steps."""

import numpy as np

from libc.math cimport log2
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from spmp_cli.bitstream._coder cimport RangeDecoder, RangeEncoder, Reader, Writer

from spmp_cli.errors import FormatError

cdef extern from "values.h" nogil:
    enum:
        MARGIN, MAX_LOGIT, TRACED, SCALES, SHAPES, CLASSES
    ctypedef struct Four:
        pass
    ctypedef struct Shorts:
        pass
    ctypedef struct Network:
        pass
    ctypedef struct Known "Forecast":
        int extent
        const int32_t *previous
        const int32_t *older
        const int32_t *partner
        const Four *continuity
        uint8_t block_features[8]
    ctypedef struct Pass:
        const Network *network
        const Known *forecast
        int atoms, trellis, known, failed
        int32_t *values
        Shorts *learnt
        const uint16_t *chances
        const float *bit_costs
        const float *class_costs
        Reader *reader
        Writer *writer
        float *prices
        int16_t *trace
        double bits
    int32_t rough_log(int32_t magnitude)
    int32_t clamp(int32_t value, int32_t low, int32_t high)
    void resample(const int32_t *source, int extent, int64_t source_count, int64_t count,
                  int64_t gain, int shift, int32_t *target, int filled)
    void remember(const int32_t *values, int extent, const int32_t *past, int32_t *previous,
                  int32_t *older, int count)
    void see_values(const int32_t *values, int32_t *target, int count)
    void continue_phases(const int32_t *values, int extent, int64_t stride, uint32_t turn,
                         int64_t gain, int shift, const int16_t *sines, int32_t *amplitudes,
                         Four *sums, int count)
    void read_values(Pass *state)
    void write_values(Pass *state)
    void price_values(Pass *state)
    void trace_values(Pass *state)

cdef enum:
    MAX_STEP_CHANGE = 400
    MOST_DIGITS = 10  # that one value can take
    # The last block's phases are heeded up to this many positions past this block's last value.
    PHASES_BEYOND = 64

# DECAY[n] is 2^30 * 2^(-n/32), by a recurrence so that it is the same on every machine.
cdef int64_t DECAY[MAX_LOGIT + 1]
cdef uint16_t CHANCES[2 * MAX_LOGIT + 1]
cdef float BIT_COSTS[2 * MAX_LOGIT + 1]
cdef int16_t SINES[256]


cdef void fill_tables() noexcept:
    cdef int n
    DECAY[0] = 1 << 30
    for n in range(MAX_LOGIT):
        DECAY[n + 1] = (DECAY[n] * 64132) >> 16
    for n in range(MAX_LOGIT + 1):
        CHANCES[MAX_LOGIT + n] = (<int64_t>1 << 46) // (DECAY[0] + DECAY[n])
        CHANCES[MAX_LOGIT - n] = 65536 - CHANCES[MAX_LOGIT + n]
    for n in range(2 * MAX_LOGIT + 1):
        BIT_COSTS[n] = 16 - log2(CHANCES[n])
    for n in range(128):  # Bhaskara's approximation, which needs no floating point
        SINES[n] = (<int64_t>1 << 18) * n * (128 - n) // (81920 - 4 * n * (128 - n))
        SINES[n + 128] = -SINES[n]


fill_tables()


cdef class Model:
    """A `Network` of values.h, and the bits of each size in each of its tables' classes."""

    cdef const uint8_t[::1] network
    cdef const float[::1] class_costs
    cdef readonly bint atoms

    def __init__(self, const uint8_t[::1] network, const float[::1] class_costs, bint atoms):
        if network.shape[0] != sizeof(Network) or <size_t>&network[0] % 64:
            raise ValueError("unusable network")
        if class_costs.shape[0] != SCALES * SHAPES * CLASSES:
            raise ValueError("unusable costs")
        self.network, self.class_costs, self.atoms = network, class_costs, atoms


cdef class History:
    """What a channel's last coded block leaves to the next."""

    cdef const int32_t[::1] values
    cdef int32_t *previous
    cdef int32_t *older
    cdef readonly int extent, count
    cdef int older_extent, step_index, origin, stop, support

    def __dealloc__(self):
        free(self.previous)


cdef class Forecast:
    """The model's view of the first `extent` of a channel's `count` values in a block.

    `place` is the block's `Extent`. `phased` says that the atoms are sines and cosines in turn.
    """

    cdef Model model
    cdef Known known
    cdef int32_t *memory
    cdef bint trellis, has_past
    cdef int count, step_index, origin, stop, support, filled

    def __init__(self, Model model not None, place, int count, int extent, int step_index,
                 bint trellis, bint phased, History history, const int32_t[::1] partner):
        if not 0 < extent <= count < 1 << 22:
            raise ValueError("the values do not fit the block")
        cdef int start = place.start, length = place.length, change = 0, filled
        self.model, self.trellis, self.count, self.step_index = model, trellis, count, step_index
        self.origin, self.stop, self.support = start - place.lead, start + length, place.support
        self.has_past, self.known.extent = history is not None, extent
        cdef int64_t stride = 1, gap
        if self.has_past:
            stride = max((<int64_t>history.count << 16) // count, 1)
            self.filled = min(count, ((<int64_t>history.older_extent << 16) + stride - 1) // stride)
        cdef bint continues = phased and self.has_past and history.stop == start
        cdef size_t row = extent + 3 * MARGIN + PHASES_BEYOND
        cdef size_t older_row = max(row, <size_t>self.filled + MARGIN)
        self.memory = <int32_t *>malloc(((3 + 4 * continues) * row + older_row) * sizeof(int32_t))
        if not self.memory:
            raise MemoryError
        cdef int32_t *previous = self.memory + MARGIN
        cdef int32_t *partner_row = previous + row
        cdef int32_t *amplitudes = partner_row + row
        cdef int32_t *older = amplitudes + row
        cdef bint has_partner = partner is not None and partner.shape[0]
        self.known.previous, self.known.older = previous, older
        self.known.partner = partner_row if has_partner else NULL
        with nogil:
            memset(self.memory, 0, (3 * row + older_row) * sizeof(int32_t))
            if has_partner:
                see_values(&partner[0], partner_row, min(partner.shape[0], extent + MARGIN))
            if self.has_past:
                change = clamp(step_index - history.step_index, -MAX_STEP_CHANGE, MAX_STEP_CHANGE)
                filled = min(self.filled, extent + MARGIN)
                filled = min(filled, ((<int64_t>history.extent << 16) + stride - 1) // stride)
                resample(history.previous, history.extent, history.count, count,
                         DECAY[change & 31] >> 10, 20 + (change >> 5), previous, filled)
                resample(history.older, history.older_extent, history.count, count,
                         DECAY[change & 31] >> 10, 20 + (change >> 5), older, self.filled)
            if continues:
                # A longer block's unit atoms are fainter, so the same partial has a larger value.
                change += 2 * (rough_log(2 * history.support) - rough_log(2 * self.support))
                change = clamp(change, -MAX_STEP_CHANGE, MAX_STEP_CHANGE)
                self.known.continuity = <Four *>(self.memory + 3 * row + older_row)
                gap = self.origin - history.origin
                continue_phases(
                    &history.values[0], history.extent, (<int64_t>count << 16) // history.count,
                    <uint32_t>((gap % history.count << 32) // history.count),
                    DECAY[change & 31] >> 10, 20 + (change >> 5), SINES, amplitudes,
                    <Four *>self.known.continuity, extent + PHASES_BEYOND,
                )
        cdef int own = rough_log(2 * count)
        cdef int before = rough_log(2 * history.count) if self.has_past else own
        self.known.block_features[0], self.known.block_features[1] = own, 32 * self.has_past
        self.known.block_features[2] = max(own - before, 0)
        self.known.block_features[3] = max(before - own, 0)
        self.known.block_features[4] = (
            2 * rough_log(2 * count // length) if model.atoms else 32 * trellis
        )
        self.known.block_features[5], self.known.block_features[6] = 32 * has_partner, 32 * phased
        self.known.block_features[7] = 32 * continues

    def __dealloc__(self):
        free(self.memory)

    cdef Pass prepared(self, const int32_t[::1] values, bint whole) except *:
        cdef Pass state
        if values.shape[0] > self.known.extent or (whole and values.shape[0] < self.known.extent):
            raise ValueError("the values do not fit the forecast")
        memset(&state, 0, sizeof(state))
        state.network, state.forecast = <const Network *>&self.model.network[0], &self.known
        state.atoms, state.trellis = self.model.atoms, self.trellis
        state.values, state.known = <int32_t *>&values[0], values.shape[0]
        state.chances, state.bit_costs = &CHANCES[MAX_LOGIT], &BIT_COSTS[MAX_LOGIT]
        state.class_costs = &self.model.class_costs[0]
        return state

    def write(self, RangeEncoder encoder not None, const int32_t[::1] values, int16_t[::1] learnt):
        """`learnt` is from `new_sign_weights`, and is kept over a group."""
        cdef Pass state = self.prepared(values, True)
        encoder.reserve(MOST_DIGITS * values.shape[0])
        state.writer, state.learnt = &encoder.state, <Shorts *>&learnt[0]
        with nogil:
            write_values(&state)
        if state.failed:
            raise ValueError("a value is not on its quantiser")

    def read(self, RangeDecoder decoder not None, int16_t[::1] learnt):
        """The mirror of `write`."""
        values = np.empty(self.known.extent, np.int32)
        cdef Pass state = self.prepared(values, True)
        state.reader, state.learnt = &decoder.state, <Shorts *>&learnt[0]
        with nogil:
            read_values(&state)
        decoder.check()
        if state.failed:
            raise FormatError("a block's values are out of range")
        return values

    def price(self, const int32_t[::1] values):
        """Rows of bits for each position, in the context of rough `values`, which may be fewer.

        For atoms: the extra bits for a level of 1 over a zero. Also the values' bits in all, with
        one for each sign.
        For the basis, each quantiser has three: a zero's bits, and a level's as a + b * level.
        """
        cdef Pass state = self.prepared(values, False)
        cdef int rows = 1 if state.atoms else 6
        cdef float[:, ::1] prices = np.empty((rows, self.known.extent), np.float32)
        state.prices = &prices[0, 0]
        with nogil:
            price_values(&state)
        return prices.base, state.bits

    def trace(self, const int32_t[::1] values):
        """For training: a row for each value, which training/network.py names."""
        cdef Pass state = self.prepared(values, True)
        cdef int16_t[:, ::1] rows = np.zeros((self.known.extent, TRACED), np.int16)
        cdef int16_t[::1] learnt = new_sign_weights()
        state.trace, state.learnt = &rows[0, 0], <Shorts *>&learnt[0]
        trace_values(&state)
        return rows.base

    def history_after(self, const int32_t[::1] values):
        cdef History history = History.__new__(History)
        cdef int extent = values.shape[0], count = max(extent, self.filled)
        if not 0 < extent <= self.known.extent:
            raise ValueError("the values do not fit the forecast")
        history.previous = <int32_t *>malloc((extent + count) * sizeof(int32_t))
        if not history.previous:
            raise MemoryError
        history.older, history.values, history.extent = history.previous + extent, values, extent
        remember(&values[0], extent, self.known.older if self.has_past else NULL,
                 history.previous, history.older, count)
        while count > extent and not history.older[count - 1]:
            count -= 1
        history.older_extent, history.count, history.step_index = count, self.count, self.step_index
        history.origin, history.stop, history.support = self.origin, self.stop, self.support
        return history


def new_sign_weights():
    return np.zeros(32, np.int16)
