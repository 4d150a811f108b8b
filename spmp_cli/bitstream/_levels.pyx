"""Writes, reads and prices a block's levels. Bounds checks stay on: the input may be anything.

The interface counts in half steps (`values`); the trellis state turns those into coded levels.
"""

import numpy as np

from libc.stdint cimport int16_t, int32_t, int64_t, uint64_t
from libc.stdlib cimport abs

from spmp_cli.bitstream._coder cimport *
from spmp_cli.bitstream._context cimport *

from spmp_cli.errors import FormatError

cdef enum:
    BIAS_SHIFT = 18  # how slowly the biases follow the model's errors
    MAX_CLASS = 33


cdef inline uint32_t biased(const uint32_t *chances, int logit, int64_t bias) noexcept nogil:
    return chances[clamp(logit + <int32_t>(bias >> BIAS_SHIFT), -MAX_LOGIT, MAX_LOGIT)]


cdef inline void put_decision(Writer *writer, const uint32_t *chances, const int16_t *logits,
                              int64_t *biases, int output, bint bit) noexcept nogil:
    cdef uint32_t chance = biased(chances, logits[output], biases[output])
    put_bit(writer, bit, chance)
    biases[output] += <int64_t>ONE * bit - chance


cdef inline bint get_decision(Reader *reader, const uint32_t *chances, const int16_t *logits,
                              int64_t *biases, int output) noexcept nogil:
    cdef uint32_t chance = biased(chances, logits[output], biases[output])
    cdef bint bit = get_bit(reader, chance)
    biases[output] += <int64_t>ONE * bit - chance
    return bit


def new_biases():
    """Corrections to the logits, learnt over a group: for plain levels and each quantiser."""
    return np.zeros((3, OUTPUTS), np.int64)


def write_values(RangeEncoder encoder not None, Forecast forecast not None,
                 int64_t[:, ::1] all_biases, const int32_t[::1] values):
    """Code `values`, of which the last is not zero."""
    cdef Context context = forecast.start
    cdef Writer *writer = &encoder.state
    cdef const int16_t *logits
    cdef int extent = values.shape[0], state = 0, i, j, shift, size_class, quantiser
    cdef int32_t value, size
    cdef int64_t *biases
    if not 0 < extent <= forecast.count or values[extent - 1] == 0:
        raise ValueError("values must fit the block and end in a non-zero")
    with nogil:
        for i in range(extent):
            value, quantiser = values[i], state & 1
            size = (abs(value) + quantiser) >> 1
            if half_steps(size, quantiser) != abs(value) or size >= MAX_LEVEL:
                raise ValueError("a value is not on its quantiser")
            logits = consult(&context, quantiser, quantiser)
            shift = context.shift
            biases = &all_biases[forecast.trellis + quantiser, 0]
            size_class = class_of(size >> shift)
            for j in range(size_class + 1):
                put_decision(writer, forecast.chances, logits, biases, min(j, LAST_CLASS_OUTPUT),
                             j < size_class)
            put_raw(writer, size, class_width(size_class) + shift)
            if size:
                put_decision(writer, forecast.chances, logits, biases, SIGN_OUTPUT,
                             (value ^ context.polarity) < 0)
                put_decision(writer, forecast.chances, logits, biases, END_OUTPUT, i == extent - 1)
            advance(&context, value)
            if forecast.trellis:
                state = next_state(state, size)


def read_values(RangeDecoder decoder not None, Forecast forecast not None,
                int64_t[:, ::1] all_biases):
    """The mirror of `write_values`."""
    cdef Context context = forecast.start
    cdef Reader *reader = &decoder.state
    cdef const int16_t *logits
    cdef int state = 0, i = 0, shift, size_class, quantiser
    cdef int32_t value
    cdef uint64_t size
    cdef int64_t *biases
    cdef bint ended = False
    result = np.empty(forecast.count, np.int32)
    cdef int32_t[::1] values = result
    with nogil:
        while not ended and i < forecast.count and not overran(reader):
            quantiser = state & 1
            logits = consult(&context, quantiser, quantiser)
            shift = context.shift
            biases = &all_biases[forecast.trellis + quantiser, 0]
            size_class = 0
            while size_class <= MAX_CLASS and get_decision(
                reader, forecast.chances, logits, biases, min(size_class, LAST_CLASS_OUTPUT)
            ):
                size_class += 1
            size = <uint64_t>class_start(size_class) << shift
            size += get_raw(reader, class_width(size_class) + shift)
            if size >= MAX_LEVEL:
                break
            value = 0
            if size:
                value = half_steps(<int32_t>size, quantiser) * context.polarity
                value *= 1 - 2 * get_decision(reader, forecast.chances, logits, biases, SIGN_OUTPUT)
                ended = get_decision(reader, forecast.chances, logits, biases, END_OUTPUT)
            values[i] = value
            i += 1
            advance(&context, value)
            if forecast.trellis:
                state = next_state(state, <int32_t>size)
    decoder.check()
    if not ended:
        raise FormatError("a block's levels are out of range")
    return result[:i].copy()


def price_values(Forecast forecast not None, const int32_t[::1] values, float[::1] prices=None):
    """Bits for `values` without the biases.

    `prices`, which may be longer, gets the extra bits for a level of 1 over 0 at each position.
    """
    cdef Context context = forecast.start
    cdef const int16_t *logits
    cdef const float *costs = forecast.bit_costs
    cdef int extent = values.shape[0], priced = 0 if prices is None else prices.shape[0]
    cdef int state = 0, i, shift
    cdef int32_t value, size
    cdef double bits = 0
    if max(extent, priced) > forecast.count:
        raise ValueError("more values than positions")
    with nogil:
        for i in range(max(extent, priced)):
            value = values[i] if i < extent else 0
            size = (abs(value) + (state & 1)) >> 1
            logits = consult(&context, state & 1, state & 1)
            shift = context.shift
            if i < extent:
                bits += size_cost(costs, logits, shift, size)
            if size:
                bits += costs[logits[SIGN_OUTPUT] * (1 if (value ^ context.polarity) < 0 else -1)]
                bits += costs[logits[END_OUTPUT] * (1 if i == extent - 1 else -1)]
            if i < priced:
                prices[i] = 1 + size_cost(costs, logits, shift, 1) - size_cost(costs, logits, shift, 0)
            advance(&context, value)
            if forecast.trellis:
                state = next_state(state, size)
    return bits


def trace_values(Forecast forecast not None, const int32_t[::1] values):
    """For training: each position's network inputs, and its quantiser, class, sign and end flag.

    The sign and the end flag are -1 where they are not coded.
    """
    cdef Context context = forecast.start
    cdef int32_t features[FEATURES]
    cdef int extent = values.shape[0], state = 0, i, j, shift = 0
    cdef int32_t size
    if extent > forecast.count:
        raise ValueError("more values than positions")
    cdef int16_t[:, ::1] inputs = np.empty((extent, FEATURES), np.int16)
    cdef int16_t[:, ::1] outcomes = np.full((extent, 4), -1, np.int16)
    for i in range(extent):
        size = (abs(values[i]) + (state & 1)) >> 1
        if not is_quiet(&context):
            shift = gather(&context, features)
        for j in range(FEATURES):
            inputs[i, j] = compand(features[j])
        outcomes[i, 0], outcomes[i, 1] = state & 1, class_of(size >> shift)
        if size:
            outcomes[i, 2], outcomes[i, 3] = (values[i] ^ context.polarity) < 0, i == extent - 1
        advance(&context, values[i])
        if forecast.trellis:
            state = next_state(state, size)
    return np.asarray(inputs), np.asarray(outcomes)
