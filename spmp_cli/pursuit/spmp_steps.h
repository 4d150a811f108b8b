/* The steps of SPMP's projection. spmp_steps.c has those in float32, which is the usual case.
 *
 * A step subtracts a multiple of one atom's Gram row. Rows are kept while they fit, and beyond that
 * worked out anew. From tables at scattered atoms that would be slow. But a sum of two sinusoids'
 * products depends only on their ends (Christoffel and Darboux). For an atom scale * cos A(t) of
 * angular frequency w, let p = scale * sin(w / 2) * sin A and q = scale * cos(w / 2) * cos A. Then
 *
 *     <u, v> = [p_u q_v - q_u p_v] / (x_u - x_v),  x = 2 sin^2(w / 2)
 *
 * between the block's start and its end. At the start, p is 0 for a cosine and q for a sine.
 */
#include "simd.h"

/* Up to so many chosen atoms have their Gram rows kept in float32, which takes 4 MB. The rows are
 * staggered, or they would share their cache sets. */
#define MOST_ROWS 1024
#define ROW_STRIDE (MOST_ROWS + 16)
/* Loops run on to a multiple of this, over zeros. */
#define RUN 32

/* Rows of the ends' table. x is the sum of two floats, since its differences are small. */
enum { P_START, Q_START, P_END, Q_END, X_HIGH, X_LOW, END_ROWS };

/* The chosen atoms, with their correlations in units of the tolerance. */
typedef struct {
    int count;
    float *correlation;
    double *taken;     /* the sum of each one's steps */
    const float *rows; /* of the Gram matrix, while there are at most MOST_ROWS */
    const float *ends; /* END_ROWS rows, `stride` apart */
    int stride;
    /* The other chosen atom of each one's frequency, or itself, where the ends' formula would divide
     * by 0; and their inner product. */
    const int32_t *twins;
    const float *overlaps;
} Chosen;

/* MP among the chosen atoms from `first` on, until a step is no longer than 1 or there are `most`.
 * Adds their squares to `gain`, and returns their number. */
TARGET_KERNEL(int, project_narrowly, (const Chosen *c, int first, int most, double *gain),
              (c, first, most, gain))

/* The rest is in float64, for Fourier pairs and for tolerances that are too fine for float32. */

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

/* A correlation's score is its size. With `weights`, a pair's is the root of their weighted sum of
 * squares, at its first place. */
LOOP float rough_score(const float *rough, const float *weights, int place) {
    if (!weights) return __builtin_fabsf(rough[place]);
    const float *pair = rough + place, *own = weights + place;
    return __builtin_sqrtf(pair[0] * pair[0] * own[0] + pair[1] * pair[1] * own[1]);
}

/* Fills in the highest score of each stretch, and returns the highest of all. */
#define STRETCH 128
LOOP float peak_scores_body(const float *rough, const float *weights, float *peaks, int count) {
    int32_t best = 0;
    for (int start = 0; start < count; start += STRETCH) {
        int32_t peak = 0, bits;
        if (weights)
            for (int i = start; i < start + STRETCH; i += 2)
                bits = float_bits(rough_score(rough, weights, i)), peak = bits > peak ? bits : peak;
        else
            _Pragma("GCC unroll 4") for (int i = 0; i < STRETCH; i++)
                bits = float_bits(rough[start + i]) & INT32_MAX, peak = bits > peak ? bits : peak;
        peaks[start / STRETCH] = bits_float(peak), best = peak > best ? peak : best;
    }
    return bits_float(best);
}
VECTOR_KERNEL(float, peak_scores, (const float *r, const float *w, float *p, int n), (r, w, p, n))
