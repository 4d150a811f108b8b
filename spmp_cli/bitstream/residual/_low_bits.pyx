# cython: boundscheck=False, initializedcheck=False
"""What floats have beyond their whole numbers of units: lower digits, and the signs of zeros.

Each cell of a row has a unit of 2 ** its exponent, and a depth. Depth 0 codes nothing, depth 1 the
signs of zeros, and a greater one all that a float of `depth - 1` binary digits has left. No digit
lies under 2 ** `lowest`. docs/format-residual.md defines the stream.
"""

import numpy as np

from libc.math cimport fabs, frexp, ldexp, signbit
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t

from spmp_cli.bitstream._coder cimport (
    HALF, ONE, RangeDecoder, RangeEncoder, Reader, Writer, get_bit, put_bit,
)

cdef extern from "coder.h" nogil:
    void put_uniform(Writer *writer, uint32_t value, int width)
    uint32_t get_uniform(Reader *reader, int width)
    int __builtin_clzll(unsigned long long value)

cdef enum:
    # The adaptive bits: a zero's sign, whether a sample under one unit is more than zero, and the
    # prefix of how far under it is.
    NEGATIVE = 0
    TINY = 1
    GAP = 2
    LONGEST_GAP = 12
    MOST_DIGITS = 48  # of the coder, that one sample can take


cdef void start(uint32_t *chances) noexcept:
    cdef int place
    for place in range(GAP + LONGEST_GAP):
        chances[place] = HALF


cdef inline void put_learnt(Writer *writer, uint32_t *chance, bint bit) noexcept nogil:
    put_bit(writer, bit, chance[0])
    chance[0] = learnt(chance[0], bit)


cdef inline bint get_learnt(Reader *reader, uint32_t *chance) noexcept nogil:
    cdef bint bit = get_bit(reader, chance[0])
    chance[0] = learnt(chance[0], bit)
    return bit


cdef inline uint32_t learnt(uint32_t chance, bint bit) noexcept nogil:
    return chance + ((ONE - chance) >> 5) if bit else chance - (chance >> 5)


cdef inline void put_digits(Writer *writer, uint64_t value, int width) noexcept nogil:
    cdef int own
    while width > 0:
        own = min(width, 12)
        width -= own
        put_uniform(writer, value >> width & ((1 << own) - 1), own)


cdef inline uint64_t get_digits(Reader *reader, int width) noexcept nogil:
    cdef uint64_t value = 0
    cdef int own
    while width > 0:
        own = min(width, 12)
        width -= own
        value = value << own | get_uniform(reader, own)
    return value


cdef inline int digits_left(uint64_t whole, int exponent, int depth, int lowest) noexcept nogil:
    return max(min(depth - 65 + __builtin_clzll(whole), exponent - lowest), 0)


cdef int check_cells(Py_ssize_t frames, exponents, depths, int cell) except -1:
    if cell < 1 or not len(exponents) == len(depths) == (frames + cell - 1) // cell:
        raise ValueError("the cells do not fit the row")
    return 0


def write_low_bits(RangeEncoder encoder not None, const double[:] row, const int32_t[:] exponents,
                   const int32_t[:] depths, int cell, int lowest):
    cdef uint32_t[GAP + LONGEST_GAP] chances
    cdef Writer *writer = &encoder.state
    cdef Py_ssize_t index, frame
    cdef int exponent, depth, width, place, top
    cdef uint64_t whole
    cdef double size
    check_cells(len(row), exponents, depths, cell)
    start(chances)
    for index in range(len(depths)):
        depth = depths[index]
        encoder.reserve(MOST_DIGITS * cell)
        for frame in range(index * cell, min((index + 1) * cell, row.shape[0]) if depth else 0):
            size, exponent = fabs(row[frame]), exponents[index]
            whole = <uint64_t>ldexp(size, -exponent)
            if not whole:
                if depth > 1:
                    put_learnt(writer, &chances[TINY], size != 0)
                if not size:
                    put_learnt(writer, &chances[NEGATIVE], signbit(row[frame]) != 0)
                    continue
                put_digits(writer, row[frame] < 0, 1)
                frexp(size, &top)
                width = 63 - __builtin_clzll(exponent - top + 1)
                for place in range(min(width + 1, LONGEST_GAP)):
                    put_learnt(writer, &chances[GAP + place], place < width)
                put_digits(writer, exponent - top + 1, width)
                whole, exponent = 1, top - 1
            width = digits_left(whole, exponent, depth, lowest)
            put_digits(writer, <uint64_t>ldexp(size, width - exponent), width)


def read_low_bits(RangeDecoder decoder not None, const int32_t[:] wholes,
                  const int32_t[:] exponents, const int32_t[:] depths, int cell, int lowest):
    """The row of samples that has these whole numbers of units."""
    cdef uint32_t[GAP + LONGEST_GAP] chances
    cdef double[::1] row = np.empty(len(wholes))
    cdef Reader *reader = &decoder.state
    cdef Py_ssize_t frame
    cdef int exponent, depth, width
    cdef uint64_t whole
    cdef bint negative
    check_cells(len(wholes), exponents, depths, cell)
    start(chances)
    with nogil:
        for frame in range(row.shape[0]):
            exponent, depth = exponents[frame // cell], depths[frame // cell]
            negative = wholes[frame] < 0
            whole = -<int64_t>wholes[frame] if negative else wholes[frame]
            if not whole and depth > 1 and get_learnt(reader, &chances[TINY]):
                negative, width = get_digits(reader, 1), 0
                while width < LONGEST_GAP and get_learnt(reader, &chances[GAP + width]):
                    width += 1
                whole, exponent = 1, exponent - (1 << width) - <int>get_digits(reader, width)
            elif not whole and depth:
                negative = get_learnt(reader, &chances[NEGATIVE])
            width = digits_left(whole, exponent, depth, lowest) if whole else 0
            row[frame] = ldexp(whole << width | get_digits(reader, width), exponent - width)
            if negative:
                row[frame] = -row[frame]
    decoder.check()
    return row.base


def write_bytes(RangeEncoder encoder not None, bytes data not None):
    cdef uint8_t byte
    encoder.reserve(2 * len(data))
    for byte in data:
        put_uniform(&encoder.state, byte, 8)


def read_bytes(RangeDecoder decoder not None, size_t count):
    data = bytearray(min(count, decoder.state.size + 8))  # a greater count fails the check
    cdef uint8_t *own = data
    cdef Py_ssize_t place
    for place in range(len(data)):
        own[place] = get_uniform(&decoder.state, 8)
    decoder.check()
    return bytes(data)
