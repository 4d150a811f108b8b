/* Vector loops of the banded method. Rows are float32, and widths are multiples of 16. */
#include "simd.h"

/* A search keeps the column in the low bits of the profit, and so is one integer maximum.
 * It gives 0 when no column makes a profit. */
#define COLUMN_MASK 511

LOOP int32_t profit_key(float correlation, float novelty, float price, float min_novelty,
                        int column) {
    float profit = correlation * correlation / novelty - price;
    int32_t usable = -((novelty > min_novelty) & (profit > 0));
    return ((float_bits(profit) & ~COLUMN_MASK) | column) & usable;
}

/* The best atom to add. */
LOOP int32_t best_addition_body(const float *fit, const float *pivots, const float *prices,
                                float min_novelty, int width) {
    int32_t best = 0;
    for (int j = 0; j < width; j++) {
        int32_t key = profit_key(fit[j], pivots[j], prices[j], min_novelty, j);
        best = key > best ? key : best;
    }
    return best;
}
VECTOR_KERNEL(int32_t, best_addition,
              (const float *f, const float *d, const float *p, float m, int w), (f, d, p, m, w))

/* The best atom to add, of the SWAP_REACH from `first` on, once the atom of `row` is dropped. */
#define SWAP_REACH 32
LOOP int32_t best_replacement_body(const float *fit, const float *pivots, const float *prices,
                                   const float *row, float coefficient, float novelty,
                                   float min_novelty, int first) {
    int32_t best = 0;
    fit += first, pivots += first, prices += first, row += first;
    _Pragma("GCC unroll 1") for (int j = 0; j < SWAP_REACH; j++) {
        float share = row[j] * novelty;
        int32_t key = profit_key(fit[j] + coefficient * share, pivots[j] + row[j] * share,
                                 prices[j], min_novelty, first + j);
        key &= -(pivots[j] > 0);
        best = key > best ? key : best;
    }
    return best;
}
VECTOR_KERNEL(int32_t, best_replacement,
              (const float *f, const float *d, const float *p, const float *r, float c, float n,
               float m, int j),
              (f, d, p, r, c, n, m, j))

typedef float Lanes __attribute__((vector_size(64), aligned(4), may_alias));

/* target -= the sum of weights[i] * rows[i] */
LOOP void subtract_rows_body(float *target, const float *rows, const float *weights, int count,
                             int width) {
    for (int i = 0; i < count; i++)
        for (int j = 0; j < width; j += 16)
            *(Lanes *)(target + j) -= weights[i] * *(const Lanes *)(rows + i * width + j);
}
VECTOR_KERNEL(void, subtract_rows, (float *t, const float *r, const float *x, int n, int w),
              (t, r, x, n, w))

/* The rank-one update that sweeps `column` in (direction 1) or out (direction -1). */
LOOP void eliminate_body(float *rows, float *pivots, const float *pivot_row, int column,
                         float direction, int count, int width) {
    float inverse = 1 / pivot_row[column];
    for (int i = 0; i < count; i++) {
        float *row = rows + i * width, factor = row[column] * inverse;
        for (int j = 0; j < width; j += 16)
            *(Lanes *)(row + j) -= factor * *(const Lanes *)(pivot_row + j);
        row[column] = direction * factor;
    }
    for (int j = 0; j < width; j += 16) {
        Lanes part = *(const Lanes *)(pivot_row + j);
        *(Lanes *)(pivots + j) -= part * part * inverse;
    }
    pivots[column] = -inverse;
}
VECTOR_KERNEL(void, eliminate, (float *r, float *d, const float *v, int j, float s, int n, int w),
              (r, d, v, j, s, n, w))

/* target += amount * a stretch of one Gram row */
LOOP void add_gram_row_body(float *target, const float *toeplitz, const float *hankel,
                            const float *scale, float amount, int width) {
    for (int j = 0; j < width; j += 16)
        *(Lanes *)(target + j) += amount * *(const Lanes *)(scale + j) *
                                  (*(const Lanes *)(toeplitz + j) + *(const Lanes *)(hankel + j));
}
VECTOR_KERNEL(void, add_gram_row,
              (float *r, const float *t, const float *h, const float *s, float x, int w),
              (r, t, h, s, x, w))
