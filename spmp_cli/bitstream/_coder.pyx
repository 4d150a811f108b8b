"""A binary range coder, and the adaptive codes for side information. The halves mirror each other.

A context is any hashable name. Each starts at even odds and counts the bits coded under it.
"""

from libc.math cimport log2
from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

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
        free(self.state.digits)

    cdef int reserve(self, size_t digits) except -1:
        cdef size_t wanted = self.state.size + digits + 2
        cdef void *grown
        if wanted > self.state.capacity:
            wanted += self.state.size + 1024
            grown = realloc(self.state.digits, wanted * sizeof(uint16_t))
            if not grown:
                raise MemoryError
            self.state.digits, self.state.capacity = <uint16_t *>grown, wanted
        return 0

    def __reduce__(self):
        self.reserve(0)
        written = (<char *>self.state.digits)[: self.state.size * sizeof(uint16_t)]
        return RangeEncoder, (), (written, self.state.low, self.state.range, self.counts)

    def __setstate__(self, state):
        cdef bytes written
        written, self.state.low, self.state.range, self.counts = state
        self.reserve(len(written))
        memcpy(self.state.digits, <const char *>written, len(written))
        self.state.size = len(written) // sizeof(uint16_t)

    @property
    def size(self):
        """About the bytes so far."""
        return self.state.size

    def flag(self, context, bint bit):
        cdef tuple counts = self.counts.get(context, (0, 0))
        self.reserve(2)
        put_bit(&self.state, bit, chance(counts))
        self.counts[context] = counted(counts, bit)

    def raw(self, uint64_t value, int width):
        self.reserve(width)
        while width:
            width -= 1
            put_bit(&self.state, (value >> width) & 1, HALF)

    def number(self, context, value, int order=0):
        """An Exp-Golomb code of this order, with an adaptive prefix."""
        shifted = int(value) + (1 << order)
        cdef int width = shifted.bit_length() - 1, place
        if value < 0 or width - order >= MAX_PREFIX:
            raise ValueError(f"{value} is out of range for {context}")
        for place in range(order, width + 1):
            self.flag((context, place), place < width)
        self.raw(shifted, width)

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
        cdef uint64_t low = (self.state.low + mask) & ~mask
        cdef size_t place = self.state.size
        cdef uint32_t carry = low >> 32
        result = bytearray(place) + (low & 0xFFFFFFFF).to_bytes(4, "big")[:kept]
        cdef uint8_t *data = result
        while place:
            place -= 1
            carry += self.state.digits[place]
            data[place], carry = carry & 255, carry >> 8
        return bytes(result)


cdef class RangeDecoder:
    def __cinit__(self, bytes payload not None):
        self.payload = payload + bytes(READ_AHEAD)
        self.state.data, self.state.size = self.payload, len(payload)
        self.state.range = 0xFFFFFFFF
        self.counts, self.ledger = {}, {}
        self.state.offset, self.state.position = int.from_bytes(self.payload[:4], "big"), 4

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
