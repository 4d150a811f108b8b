/* Vector loops that estimate what a block would cost, in float32.
 *
 * A coefficient of power p, coded at water level 1 / mu, is taken to need log2(1 + mu p) / 2 bits
 * and to leave an error of p / (1 + mu p).
 */
#include <math.h>

#include "simd.h"

typedef struct {
    Eight re, im;
} Complex;

/* The squares times `unit`, kept well inside the range of float32. */
LOOP void bounded_powers_body(const double *restrict coefficients, int count, double unit,
                              float *restrict powers) {
    for (int i = 0; i < count; i++) {
        const double power = coefficients[i] * coefficients[i] * unit;
        powers[i] = (float)(power < 1e-15 ? 0 : power < 1e15 ? power : 1e15);
    }
}
VECTOR_KERNEL(void, bounded_powers, (const double *c, int n, double u, float *p), (c, n, u, p))

/* Sums of the errors and of their squares; `count` is a multiple of 8. */
LOOP void error_sums_body(const float *powers, int count, float mu, double *sums) {
    Eight total = {0}, squares = {0};
    for (int i = 0; i < count; i += 8) {
        Eight power = *(const Eight *)(powers + i) * mu, error = power / (1 + power);
        total += error, squares += error * error;
    }
    sums[0] = sums[1] = 0;
    for (int lane = 0; lane < 8; lane++) sums[0] += total[lane], sums[1] += squares[lane];
}
VECTOR_KERNEL(void, error_sums, (const float *p, int n, float m, double *s), (p, n, m, s))

/* A block that is folded over `width` frames on each side of its end, and of its start unless it
 * is the `first`. */
LOOP void fold_block_body(const float *restrict x, int size, const double *restrict own,
                          const double *restrict mirror, int width, int first,
                          double *restrict block) {
    const int left = first ? 0 : width;
    for (int t = 0; t < left; t++) block[t] = own[t] * x[t] + mirror[t] * x[-1 - t];
    for (int t = left; t < size - width; t++) block[t] = x[t];
    for (int t = 0; t < width; t++)
        block[size - 1 - t] = own[t] * x[size - 1 - t] - mirror[t] * x[size + t];
}
VECTOR_KERNEL(void, fold_block,
              (const float *x, int n, const double *o, const double *m, int w, int f, double *b),
              (x, n, o, m, w, f, b))

/* `bands` and `weights` may be null. */
LOOP void take_powers_body(const double *restrict spectrum, int size, const uint8_t *bands,
                           const float *weights, float *restrict powers) {
    for (int i = 0; i < size; i++) powers[i] = (float)(spectrum[i] * spectrum[i] + 1e-30);
    for (int i = 0; weights && i < size; i++) powers[i] *= weights[bands[i]] * weights[bands[i]];
}
VECTOR_KERNEL(void, take_powers,
              (const double *s, int n, const uint8_t *b, const float *w, float *p), (s, n, b, w, p))

/* Logarithms are summed as a running product, whose exponent is moved out at each turn. */
typedef struct {
    Eight product;
    EightInts exponent;
} Logs;
#define NO_LOGS {(Eight){0} + 1, {0}}

LOOP void add_logs(Logs *logs, const Eight *factors) {
    const EightInts product = (EightInts)(logs->product * *factors);
    logs->exponent += (product >> 23) - 127;
    logs->product = (Eight)((product & ((1 << 23) - 1)) | 127 << 23);
}

LOOP double bits_of(const Logs *logs, int lane) {
    return (logs->exponent[lane] + log2f(logs->product[lane])) / 2;
}

/* `count` is a multiple of 32. */
LOOP double power_bits_body(const float *powers, int count, float mu) {
    Logs logs[2] = {NO_LOGS, NO_LOGS};
    double bits = 0;
    for (const Eight *p = (const Eight *)powers; count; p += 4, count -= 32)
        for (int i = 0; i < 2; i++) {
            const Eight factors = (1 + mu * p[i]) * (1 + mu * p[i + 2]);
            add_logs(logs + i, &factors);
        }
    for (int i = 0; i < 16; i++) bits += bits_of(logs + i / 8, i % 8);
    return bits;
}
VECTOR_KERNEL(double, power_bits, (const float *p, int n, float m), (p, n, m))

#define TWIDDLED(target, x, y, factor) \
    (target).re = (x) * (factor)[0] - (y) * (factor)[1], \
    (target).im = (x) * (factor)[1] + (y) * (factor)[0]

/* Eight DCT-IVs of `size` samples at once, with the coefficients in no particular order.
 *
 * Lanes 0-3 hold the block's first half folded at four widths, and lanes 4-7 its second half. The
 * transform is linear, so the sum of one lane of each kind is the block with those two seams.
 * `windows` has 8 own and 8 mirror weights per sample. `turns` has three tables of size / 2
 * complex factors: before the FFT, the FFT's own, and after it in bit-reversed order.
 */
LOOP void folded_spectra_body(const float *x, int size, const Eight *windows, const float *turns,
                              Complex *z) {
    const int half = size / 2;
    const Eight first = {1, 1, 1, 1, 0, 0, 0, 0}, second = 1 - first;
    for (int t = 0; t < half; t++) {
        Eight own = first * x[t] + second * x[size - 1 - t];
        Eight mirror = first * x[-1 - t] - second * x[size + t];
        Eight folded = own * windows[2 * t] + mirror * windows[2 * t + 1];
        Eight early = folded * first, late = folded * second;
        int n = t & 1 ? half - 1 - t / 2 : t / 2;
        if (t & 1) TWIDDLED(z[n], late, early, turns + 2 * n);
        else TWIDDLED(z[n], early, late, turns + 2 * n);
    }
    const float *roots = turns + size;
    int span = half;
    for (; span >= 4; span /= 4) {
        const int quarter = span / 4, stride = 2 * half / span;
        for (Complex *a = z; a < z + half; a += span)
            for (int k = 0; k < quarter; k++) {
                Complex *p = a + k, *q = p + quarter, *r = q + quarter, *s = r + quarter;
                Complex u = {p->re + r->re, p->im + r->im}, v = {p->re - r->re, p->im - r->im};
                Complex w = {q->re + s->re, q->im + s->im}, y = {q->im - s->im, s->re - q->re};
                p->re = u.re + w.re, p->im = u.im + w.im;
                TWIDDLED(*q, u.re - w.re, u.im - w.im, roots + 2 * k * stride);
                TWIDDLED(*r, v.re + y.re, v.im + y.im, roots + k * stride);
                TWIDDLED(*s, v.re - y.re, v.im - y.im, roots + 3 * k * stride);
            }
    }
    for (Complex *p = z; span == 2 && p < z + half; p += 2) {
        Complex gap = {p[0].re - p[1].re, p[0].im - p[1].im};
        p[0].re += p[1].re, p[0].im += p[1].im, p[1] = gap;
    }
    for (int n = 0; n < half; n++) {
        Complex value = z[n];
        TWIDDLED(z[n], value.re, value.im, turns + 2 * size + 2 * n);
    }
}
VECTOR_KERNEL(void, folded_spectra,
              (const float *x, int n, const Eight *w, const float *t, Complex *z), (x, n, w, t, z))

#define LEFT(c, a, b) (Eight){c[a], c[a], c[a], c[a], c[b], c[b], c[b], c[b]}
#define RIGHT(c) (Eight){c[4], c[5], c[6], c[7], c[4], c[5], c[6], c[7]}

/* The bits for each pair of seams, as bits[4 * left + right]. */
LOOP void seam_bits_body(const Complex *z, int size, float mu, double *bits) {
    Logs logs[2] = {NO_LOGS, NO_LOGS};
    for (int n = 0; n < size / 2; n++) {
        Eight re = z[n].re, im = z[n].im, right_re = RIGHT(re), right_im = RIGHT(im);
        Eight a[2] = {LEFT(re, 0, 1) + right_re, LEFT(re, 2, 3) + right_re};
        Eight b[2] = {LEFT(im, 0, 1) + right_im, LEFT(im, 2, 3) + right_im};
        for (int i = 0; i < 2; i++) {
            const Eight factors = (1 + mu * a[i] * a[i]) * (1 + mu * b[i] * b[i]);
            add_logs(logs + i, &factors);
        }
    }
    for (int i = 0; i < 16; i++) bits[i] = bits_of(logs + i / 8, i % 8);
}
VECTOR_KERNEL(void, seam_bits, (const Complex *z, int n, float m, double *b), (z, n, m, b))

LOOP void weigh_bands_body(Eight *rows, const uint8_t *bands, const float *weights, int size) {
    for (int i = 0; i < size; i++) rows[i] *= weights[bands[i]];
}
VECTOR_KERNEL(void, weigh_bands, (Eight * r, const uint8_t *b, const float *w, int n), (r, b, w, n))
