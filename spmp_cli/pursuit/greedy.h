/* Vector loops of the exact methods, in double precision. */
#include "simd.h"

/* A search keeps the position in the low bits of the score, and so is one integer maximum. */
#define POSITION_MASK (((int64_t)1 << 21) - 1)

LOOP int64_t ranked(double score, int64_t position) {
    int64_t bits;
    memcpy(&bits, &score, sizeof bits);
    return (bits | POSITION_MASK) - position;
}

/* Position of the largest correlation. With `weight`, correlations come in pairs, ranked by
 * their weighted sum of squares, and the result is the first position of the best pair. */
LOOP int strongest_body(const double *correlation, const double *weight, int count) {
    int64_t best = 0;
    if (weight) {
        for (int64_t i = 0; i < count; i += 2) {
            double first = correlation[i], second = correlation[i + 1];
            int64_t key = ranked(first * first * weight[i] + second * second * weight[i + 1], i);
            best = key > best ? key : best;
        }
    } else {
        for (int64_t i = 0; i < count; i++) {
            int64_t key = ranked(correlation[i] * correlation[i], i);
            best = key > best ? key : best;
        }
    }
    return (int)(POSITION_MASK - (best & POSITION_MASK));
}
VECTOR_KERNEL(int, strongest, (const double *c, const double *w, int n), (c, w, n))

/* Subtracts `amount` times a Gram row, read at `atoms`, or at 0..count-1 if that is null. */
LOOP void subtract_row_body(double *restrict correlation, const double *toeplitz,
                            const double *hankel, const double *scale, const int32_t *atoms,
                            double amount, int count) {
    if (atoms) {
        for (int i = 0; i < count; i++)
            correlation[i] -= amount * scale[i] * (toeplitz[atoms[i]] + hankel[atoms[i]]);
    } else {
        for (int i = 0; i < count; i++)
            correlation[i] -= amount * scale[i] * (toeplitz[i] + hankel[i]);
    }
}
VECTOR_KERNEL(void, subtract_row,
              (double *c, const double *t, const double *h, const double *s, const int32_t *a,
               double x, int n),
              (c, t, h, s, a, x, n))
