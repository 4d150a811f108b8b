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

/* An atom's inner products with `atoms`. */
LOOP void fill_row_body(double *restrict row, const double *toeplitz, const double *hankel,
                        const double *scale, const int32_t *atoms, double own_scale, int count) {
    for (int i = 0; i < count; i++)
        row[i] = own_scale * scale[i] * (toeplitz[atoms[i]] + hankel[atoms[i]]);
}
VECTOR_KERNEL(void, fill_row,
              (double *r, const double *t, const double *h, const double *s, const int32_t *a,
               double x, int n),
              (r, t, h, s, a, x, n))

/* Subtracts `amount` times a row, and gives the position of the largest correlation left. */
LOOP int subtract_and_search_body(double *restrict correlation, const double *restrict row,
                                  double amount, int count) {
    int64_t best = 0;
    for (int64_t i = 0; i < count; i++) {
        correlation[i] -= amount * row[i];
        int64_t key = ranked(__builtin_fabs(correlation[i]), i);
        best = key > best ? key : best;
    }
    return (int)(POSITION_MASK - (best & POSITION_MASK));
}
VECTOR_KERNEL(int, subtract_and_search, (double *c, const double *r, double x, int n), (c, r, x, n))

/* rough -= product. A score is a square, or with `weights` a pair's weighted sum of squares.
 * Fills in the peak of each stretch of 256, and returns the highest. */
LOOP float subtract_and_score_body(float *restrict rough, const float *restrict product,
                                   const float *restrict weights, float *restrict scores,
                                   float *restrict peaks, int count) {
    int32_t best = 0;
    for (int start = 0; start < count; start += 256) {
        float *own = scores + start;
        int32_t peak = 0;
        for (int i = 0; i < 256; i++) {
            rough[start + i] -= product[start + i];
            own[i] = rough[start + i] * rough[start + i];
        }
        for (int i = 0; weights && i < 256; i += 2)
            own[i] = own[i] * weights[start + i] + own[i + 1] * weights[start + i + 1],
            own[i + 1] = 0;
        _Pragma("GCC unroll 1") for (int i = 0; i < 256; i++)
            peak = float_bits(own[i]) > peak ? float_bits(own[i]) : peak;
        peaks[start / 256] = bits_float(peak), best = peak > best ? peak : best;
    }
    return bits_float(best);
}
VECTOR_KERNEL(float, subtract_and_score,
              (float *r, const float *p, const float *w, float *s, float *k, int n),
              (r, p, w, s, k, n))
