from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.stdlib cimport realloc

cdef enum:
    ONE = 65536          # probability 1
    HALF = 32768
    MIN_RANGE = 1 << 24
    # The encoder leaves out up to this many final zero bytes; a decoder that needs more is lost.
    IMPLIED_ZEROS = 4

cdef struct Writer:
    uint64_t low
    uint32_t range
    uint8_t *data
    size_t size, capacity
    bint out_of_memory

cdef struct Reader:
    uint32_t offset, range
    const uint8_t *data
    size_t size, position


cdef class RangeEncoder:
    cdef Writer state
    cdef dict counts


cdef class RangeDecoder:
    cdef Reader state
    cdef bytes payload
    cdef readonly dict ledger
    cdef double booked
    cdef dict counts


cdef inline void put_byte(Writer *writer) noexcept nogil:
    """Move the top byte of `low` out, after passing any carry to the bytes before it."""
    cdef size_t place = writer.size
    cdef uint8_t *grown
    if writer.low >> 32:
        while place:
            place -= 1
            writer.data[place] += 1
            if writer.data[place]:
                break
    if writer.size == writer.capacity:
        grown = <uint8_t *>realloc(writer.data, 2 * writer.capacity + 4096)
        if grown == NULL:
            writer.out_of_memory = True
        else:
            writer.data, writer.capacity = grown, 2 * writer.capacity + 4096
    if writer.size < writer.capacity:
        writer.data[writer.size] = <uint8_t>(writer.low >> 24)
        writer.size += 1
    writer.low = (writer.low & 0xFFFFFF) << 8


cdef inline void put_bit(Writer *writer, bint bit, uint32_t chance_of_one) noexcept nogil:
    cdef uint32_t split = (<uint64_t>writer.range * chance_of_one) >> 16
    cdef uint32_t if_zero = <uint32_t>bit - 1
    writer.low += split & if_zero
    writer.range = split + ((writer.range - 2 * split) & if_zero)
    while writer.range < MIN_RANGE:
        put_byte(writer)
        writer.range <<= 8


cdef inline void get_byte(Reader *reader) noexcept nogil:
    """The only read of the payload, and so its bounds check."""
    reader.offset <<= 8
    if reader.position < reader.size:
        reader.offset |= reader.data[reader.position]
    reader.position += 1


cdef inline bint get_bit(Reader *reader, uint32_t chance_of_one) noexcept nogil:
    cdef uint32_t split = (<uint64_t>reader.range * chance_of_one) >> 16
    cdef bint bit = reader.offset < split
    cdef uint32_t if_zero = <uint32_t>bit - 1
    reader.offset -= split & if_zero
    reader.range = split + ((reader.range - 2 * split) & if_zero)
    while reader.range < MIN_RANGE:
        get_byte(reader)
        reader.range <<= 8
    return bit


cdef inline bint overran(Reader *reader) noexcept nogil:
    return reader.position > reader.size + IMPLIED_ZEROS


cdef inline void put_raw(Writer *writer, uint64_t value, int width) noexcept nogil:
    while width:
        width -= 1
        put_bit(writer, (value >> width) & 1, HALF)


cdef inline uint64_t get_raw(Reader *reader, int width) noexcept nogil:
    cdef uint64_t value = 0
    while width:
        width -= 1
        value = value << 1 | get_bit(reader, HALF)
    return value
