"""A binary range coder, and the adaptive codes for side information. The halves mirror each other.

A context is any hashable name. Each starts at even odds and counts the bits coded under it.
"""

from libc.math cimport log2
from libc.stdlib cimport free

from spmp_cli.errors import FormatError

cdef enum:
    COUNT_LIMIT = 255  # counts are halved above this total, to follow change
    MAX_PREFIX = 32    # a number has fewer prefix bits than this


cdef uint32_t chance(tuple counts):
    cdef uint32_t zeros = counts[0], ones = counts[1]
    return (2 * ones + 1) * HALF // (zeros + ones + 1)


cdef tuple counted(tuple counts, bint bit):
    cdef int zeros = counts[0] + (not bit), ones = counts[1] + bit
    if zeros + ones > COUNT_LIMIT:
        zeros, ones = zeros // 2, ones // 2
    return zeros, ones


cdef class RangeEncoder:
    def __cinit__(self):
        self.state.range = 0xFFFFFFFF
        self.counts = {}

    def __dealloc__(self):
        free(self.state.data)

    def __reduce__(self):
        if self.state.out_of_memory:
            raise MemoryError
        written = self.state.data[: self.state.size] if self.state.size else b""
        return RangeEncoder, (), (written, self.state.low, self.state.range, self.counts)

    def __setstate__(self, state):
        written, low, self.state.range, self.counts = state
        cdef uint8_t byte
        for byte in <bytes>written:
            self.state.low = <uint64_t>byte << 24
            put_byte(&self.state)
        self.state.low = low

    def flag(self, context, bint bit):
        cdef tuple counts = self.counts.get(context, (0, 0))
        put_bit(&self.state, bit, chance(counts))
        self.counts[context] = counted(counts, bit)

    def raw(self, uint64_t value, int width):
        put_raw(&self.state, value, width)

    def number(self, context, value, int order=0):
        """An Exp-Golomb code of this order, with an adaptive prefix."""
        shifted = int(value) + (1 << order)
        cdef int width = shifted.bit_length() - 1, place
        if value < 0 or width - order >= MAX_PREFIX:
            raise ValueError(f"{value} is out of range for {context}")
        for place in range(order, width + 1):
            self.flag((context, place), place < width)
        put_raw(&self.state, shifted, width)

    def signed(self, context, value, int order=0):
        self.number(context, 2 * value if value >= 0 else -2 * value - 1, order)

    def finish(self):
        """The shortest bytes that decode to what was written."""
        cdef int kept
        cdef uint64_t mask
        for kept in range(IMPLIED_ZEROS + 1):
            mask = (<uint64_t>1 << (32 - 8 * kept)) - 1
            if (self.state.low + mask) & ~mask < self.state.low + self.state.range:
                break
        self.state.low = (self.state.low + mask) & ~mask
        for _ in range(IMPLIED_ZEROS):
            put_byte(&self.state)
        if self.state.out_of_memory:
            raise MemoryError
        return self.state.data[: self.state.size - IMPLIED_ZEROS + kept]


cdef class RangeDecoder:
    def __cinit__(self, bytes payload not None):
        self.payload = payload
        self.state.data, self.state.size = payload, len(payload)
        self.state.range = 0xFFFFFFFF
        self.counts, self.ledger = {}, {}
        for _ in range(4):
            get_byte(&self.state)

    def flag(self, context):
        cdef tuple counts = self.counts.get(context, (0, 0))
        cdef bint bit = get_bit(&self.state, chance(counts))
        self.counts[context] = counted(counts, bit)
        self.check()
        return bit

    def raw(self, int width):
        value = get_raw(&self.state, width)
        self.check()
        return value

    def number(self, context, int order=0):
        cdef int width = order
        while self.flag((context, width)):
            width += 1
            if width - order >= MAX_PREFIX:
                raise FormatError("a number is too long")
        return (<uint64_t>1 << width) + self.raw(width) - (1 << order)

    def signed(self, context, int order=0):
        folded = self.number(context, order)
        return -(folded + 1) // 2 if folded % 2 else folded // 2

    def spend(self, purpose):
        """Book the bits read since the last call to `purpose`, in `ledger`."""
        cdef double bits = 8.0 * self.state.position - log2(self.state.range)
        self.ledger[purpose] = self.ledger.get(purpose, 0.0) + bits - self.booked
        self.booked = bits

    def check(self):
        if overran(&self.state):
            raise FormatError("the coded data ends early")

    def finish(self):
        if self.state.position < self.state.size:
            raise FormatError("the coded data has bytes left over")
