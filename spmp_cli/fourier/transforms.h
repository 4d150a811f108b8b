/* Transforms of 2 * points real numbers, each by one complex FFT.
 *
 * Even samples are real parts and odd ones imaginary parts. Harmonic h of the samples, turned by
 * any phase, is then own[h] * Z[h] + mirror[h] * conj(Z[points - h]). `factors` has four rows of
 * points + 1: the real and imaginary parts of `own`, then of `mirror`. Each synthesis is the
 * transpose of its analysis, and uses the same factors.
 */
#include "fft.h"

#define FACTOR_ROWS \
    const size_t n = f->points; \
    const double *restrict own_re = factors, *restrict own_im = factors + n + 1; \
    const double *restrict mirror_re = factors + 2 * n + 2, *restrict mirror_im = factors + 3 * n + 3

LOOP void untangle(const Fft *f, const double *factors, size_t harmonics,
                   const double *restrict re, const double *restrict im, double *restrict x,
                   double *restrict y) {
    FACTOR_ROWS;
    for (size_t h = 0; h < harmonics; h++) {
        x[h] = own_re[h] * re[h] - own_im[h] * im[h] +
               (mirror_re[h] * re[n - h] + mirror_im[h] * im[n - h]);
        y[h] = own_re[h] * im[h] + own_im[h] * re[h] +
               (mirror_im[h] * re[n - h] - mirror_re[h] * im[n - h]);
    }
}

LOOP void tangle(const Fft *f, const double *factors, size_t harmonics, const double *restrict x,
                 const double *restrict y, double *restrict re, double *restrict im) {
    FACTOR_ROWS;
    for (size_t h = 0; h < harmonics; h++) {
        re[h] = own_re[h] * x[h] + own_im[h] * y[h];
        im[h] = own_re[h] * y[h] - own_im[h] * x[h];
    }
    for (size_t h = harmonics; h <= n; h++) re[h] = im[h] = 0;
    for (size_t h = 0; h < harmonics; h++) {
        re[n - h] += mirror_re[h] * x[h] + mirror_im[h] * y[h];
        im[n - h] += mirror_im[h] * x[h] - mirror_re[h] * y[h];
    }
}

/* From the samples in `re` and `im` to their first harmonics in the spare arrays. */
LOOP void to_harmonics_body(const Fft *f, const double *factors, size_t harmonics) {
    fft(f, f->re, f->im);
    f->re[f->points] = f->re[0], f->im[f->points] = f->im[0];
    untangle(f, factors, harmonics, f->re, f->im, f->spare_re, f->spare_im);
}
VECTOR_KERNEL(void, to_harmonics, (const Fft *f, const double *t, size_t h), (f, t, h))

LOOP void from_harmonics_body(const Fft *f, const double *factors, size_t harmonics) {
    tangle(f, factors, harmonics, f->spare_re, f->spare_im, f->re, f->im);
    f->re[0] += f->re[f->points], f->im[0] += f->im[f->points];
    fft(f, f->im, f->re);
}
VECTOR_KERNEL(void, from_harmonics, (const Fft *f, const double *t, size_t h), (f, t, h))

/* Atom u is slot first + stride * u of the list sin 0, cos 0, sin 1, cos 1, ..., times scale[u].
 * `first` and `stride` are 1 or 2, and `first` is 1 if `stride` is. */
typedef struct {
    size_t first, stride, count, length;
    const double *scale;
} Atoms;

LOOP size_t harmonics_of(const Atoms *a) { return (a->first + a->stride * (a->count - 1)) / 2 + 1; }

LOOP void correlate_body(const Fft *f, const double *factors, const Atoms *a,
                         const double *restrict samples, double *restrict sums) {
    const size_t pairs = a->length / 2, count = a->count;
    const double *restrict scale = a->scale;
    double *re = f->re, *im = f->im;
    for (size_t i = 0; i < pairs; i++) re[i] = samples[2 * i], im[i] = samples[2 * i + 1];
    for (size_t i = pairs; i < (size_t)f->points; i++) re[i] = im[i] = 0;
    if (a->length % 2) re[pairs] = samples[2 * pairs];
    to_harmonics(f, factors, harmonics_of(a));
    const double *sines = f->spare_re + 1, *cosines = f->spare_im;
    if (a->stride == 2) {
        const double *own = a->first == 1 ? cosines : sines;
        for (size_t u = 0; u < count; u++) sums[u] = own[u] * scale[u];
        return;
    }
    for (size_t h = 0; h < count / 2; h++)
        sums[2 * h] = cosines[h] * scale[2 * h], sums[2 * h + 1] = sines[h] * scale[2 * h + 1];
    if (count % 2) sums[count - 1] = cosines[count / 2] * scale[count - 1];
}
VECTOR_KERNEL(void, correlate,
              (const Fft *f, const double *t, const Atoms *a, const double *x, double *y),
              (f, t, a, x, y))

LOOP void synthesise_body(const Fft *f, const double *factors, const Atoms *a,
                          const double *restrict weights, double *restrict samples) {
    const size_t harmonics = harmonics_of(a), count = a->count, pairs = a->length / 2;
    const double *restrict scale = a->scale;
    double *sines = f->spare_re + 1, *cosines = f->spare_im;
    if (a->stride == 2) {
        double *own = a->first == 1 ? cosines : sines;
        for (size_t h = 0; h < harmonics; h++) f->spare_re[h] = f->spare_im[h] = 0;
        for (size_t u = 0; u < count; u++) own[u] = weights[u] * scale[u];
    } else {
        for (size_t h = 0; h < count / 2; h++)
            cosines[h] = weights[2 * h] * scale[2 * h],
            sines[h] = weights[2 * h + 1] * scale[2 * h + 1];
        sines[-1] = 0, cosines[count / 2] = count % 2 ? weights[count - 1] * scale[count - 1] : 0;
    }
    from_harmonics(f, factors, harmonics);
    const double *re = f->re, *im = f->im;
    for (size_t i = 0; i < pairs; i++) samples[2 * i] = re[i], samples[2 * i + 1] = im[i];
    if (a->length % 2) samples[2 * pairs] = re[pairs];
}
VECTOR_KERNEL(void, synthesise,
              (const Fft *f, const double *t, const Atoms *a, const double *x, double *y),
              (f, t, a, x, y))

/* By Makhoul's reordering: the even samples, and then the odd ones backward. */
LOOP void dct2_body(const Fft *f, const double *factors, const double *restrict x,
                    double *restrict y) {
    const size_t n = f->points;
    double *re = f->re, *im = f->im;
    ASSUME_APART for (size_t i = 0; i < n / 2; i++)
        re[i] = x[4 * i], im[i] = x[4 * i + 2],
        im[n - 1 - i] = x[4 * i + 1], re[n - 1 - i] = x[4 * i + 3];
    to_harmonics(f, factors, n + 1);
    re = f->spare_re, im = f->spare_im;
    for (size_t h = 0; h <= n; h++) y[h] = re[h];
    for (size_t h = 1; h < n; h++) y[2 * n - h] = -im[h];
}
VECTOR_KERNEL(void, dct2, (const Fft *f, const double *t, const double *x, double *y), (f, t, x, y))

LOOP void dct3_body(const Fft *f, const double *factors, const double *restrict y,
                    double *restrict x) {
    const size_t n = f->points;
    double *re = f->spare_re, *im = f->spare_im;
    for (size_t h = 0; h <= n; h++) re[h] = y[h];
    for (size_t h = 1; h < n; h++) im[h] = -y[2 * n - h];
    im[0] = im[n] = 0;
    from_harmonics(f, factors, n + 1);
    re = f->re, im = f->im;
    for (size_t i = 0; i < n / 2; i++)
        x[4 * i] = re[i], x[4 * i + 2] = im[i],
        x[4 * i + 1] = im[n - 1 - i], x[4 * i + 3] = re[n - 1 - i];
}
VECTOR_KERNEL(void, dct3, (const Fft *f, const double *t, const double *y, double *x), (f, t, y, x))

/* Here `own` turns the points before the FFT, and `mirror` after it. */
LOOP void dct4_body(const Fft *f, const double *factors, const double *restrict x,
                    double *restrict y) {
    FACTOR_ROWS;
    double *re = f->re, *im = f->im, *odd = f->spare_re;
    ASSUME_APART for (size_t i = 0; i < n; i++) re[i] = x[2 * i], odd[i] = x[2 * i + 1];
    ASSUME_APART for (size_t i = 0; i < n; i++) {
        const double a = re[i], b = odd[n - 1 - i];
        re[i] = a * own_re[i] - b * own_im[i], im[i] = a * own_im[i] + b * own_re[i];
    }
    fft(f, re, im);
    for (size_t i = 0, m = n - 1; i < n; i++, m--) {
        y[2 * i] = re[i] * mirror_re[i] - im[i] * mirror_im[i];
        y[2 * i + 1] = -re[m] * mirror_im[m] - im[m] * mirror_re[m];
    }
}
VECTOR_KERNEL(void, dct4, (const Fft *f, const double *t, const double *x, double *y), (f, t, x, y))
