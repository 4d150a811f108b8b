/* The range coder's state, and its steps for long runs of values. They branch as little as can be.
 *
 * A step leaves a range of at least 2^8, so it moves at most two bytes.
 */
#ifndef SPMP_CODER_H
#define SPMP_CODER_H

#include "simd.h"

/* A reader's data has this many zeros after its end. */
#define READ_AHEAD 8

typedef struct {
    uint64_t low;
    uint32_t range;
    uint16_t *digits; /* bytes, each with a carry in bit 8 for the one before */
    size_t size, capacity;
} Writer;

typedef struct {
    uint32_t offset, range;
    const uint8_t *data;
    size_t size, position;
} Reader;

/* The writer must have room for two more digits. */
LOOP void put_range(Writer *w, uint32_t start, uint32_t range) {
    const int shift = __builtin_clz(range) & 24;
    w->low += start;
    w->digits[w->size] = (uint16_t)(w->low >> 24), w->digits[w->size + 1] = (w->low >> 16) & 255;
    w->low = (w->low << shift) & (((uint64_t)!shift << 32) | 0xFFFFFFFF);
    w->size += shift >> 3, w->range = range << shift;
}

/* The only read of the payload, and so its bounds check. */
LOOP void get_range(Reader *r, uint32_t start, uint32_t range) {
    const int shift = __builtin_clz(range) & 24;
    const uint8_t *next = r->data + (r->position < r->size ? r->position : r->size);
    const uint64_t window = (uint64_t)(r->offset - start) << 16 | next[0] << 8 | next[1];
    r->offset = (uint32_t)(window << shift >> 16);
    r->position += shift >> 3, r->range = range << shift;
}

/* `chance` is that of a one, out of 2^16. */
LOOP uint32_t split_of(uint32_t range, uint32_t chance) {
    return (uint32_t)((uint64_t)range * chance >> 16);
}

LOOP void put_bit(Writer *w, int bit, uint32_t chance) {
    const uint32_t split = split_of(w->range, chance), zero = (uint32_t)bit - 1;
    put_range(w, split & zero, split + ((w->range - 2 * split) & zero));
}

LOOP int get_bit(Reader *r, uint32_t chance) {
    const uint32_t split = split_of(r->range, chance);
    const uint32_t bit = r->offset < split, zero = bit - 1;
    get_range(r, split & zero, split + ((r->range - 2 * split) & zero));
    return (int)bit;
}

/* One of 2^width equally likely numbers, for a width of at most 16. */
LOOP void put_uniform(Writer *w, uint32_t value, int width) {
    put_range(w, value * (w->range >> width), w->range >> width);
}

LOOP uint32_t get_uniform(Reader *r, int width) {
    const uint32_t unit = r->range >> width, value = r->offset / unit & ((1u << width) - 1);
    get_range(r, value * unit, unit);
    return value;
}

#endif
