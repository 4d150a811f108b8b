/* Vector loops over integer samples. */
#ifndef SPMP_PCM_H
#define SPMP_PCM_H

#include <stddef.h>

#include "simd.h"

/* The nearest sample that has this least bit. The guarantee is measured with this too. */
LOOP double nearest_sample(double value, double bit) {
    /* Adding this much leaves no mantissa below one bit, so the sum is rounded to nearest. */
    const double large = 1.5 * 0x1p52 * bit;
    value = value < -1 ? -1 : value, value = value > 1 - bit ? 1 - bit : value;
    return value + large - large;
}

LOOP void round_row_body(const double *restrict samples, size_t count, double bit,
                         double *restrict result) {
    for (size_t i = 0; i < count; i++) result[i] = nearest_sample(samples[i], bit);
}
VECTOR_KERNEL(void, round_row, (const double *x, size_t n, double b, double *y), (x, n, b, y))

#define AS_INT16(value) (int16_t)(int32_t)((value) * 32768)

LOOP void interleave_body(const double *restrict rows, ptrdiff_t gap, size_t frames, int channels,
                          int16_t *restrict stored) {
    if (channels == 1)
        for (size_t i = 0; i < frames; i++) stored[i] = AS_INT16(rows[i]);
    else if (channels == 2)
        for (size_t i = 0; i < frames; i++)
            stored[2 * i] = AS_INT16(rows[i]), stored[2 * i + 1] = AS_INT16((rows + gap)[i]);
    else
        for (int c = 0; c < channels; c++, rows += gap)
            for (size_t i = 0; i < frames; i++) stored[channels * i + c] = AS_INT16(rows[i]);
}
VECTOR_KERNEL(void, interleave, (const double *r, ptrdiff_t g, size_t n, int c, int16_t *s),
              (r, g, n, c, s))

LOOP void separate_body(const int16_t *restrict stored, size_t frames, int channels,
                        double *restrict rows) {
    for (int c = 0; c < channels; c++, rows += frames) {
        if (channels == 1) for (size_t i = 0; i < frames; i++) rows[i] = stored[i] * 0x1p-15;
        else if (channels == 2)
            for (size_t i = 0; i < frames; i++) rows[i] = stored[2 * i + c] * 0x1p-15;
        else for (size_t i = 0; i < frames; i++) rows[i] = stored[channels * i + c] * 0x1p-15;
    }
}
VECTOR_KERNEL(void, separate, (const int16_t *s, size_t n, int c, double *r), (s, n, c, r))

#endif
