/* The Gram matrix times a vector, by a pair of float32 FFTs.
 *
 * The coefficients become a signal, which is weighted and correlated with the atoms again. The
 * signal's order does not matter for that, so neither transform sorts its result. Even samples
 * are real parts and odd ones imaginary parts, which halves the length.
 */
#include "simd.h"

/* The last four stages work on squares of 16 by 16 numbers. */
#define MIN_POINTS 256
/* Spans up to this are finished one at a time, inside the first-level cache. */
#define CACHED_SPAN 2048

typedef struct {
    int points;         /* complex points; a power of two */
    int first, stride;  /* atom u is slot first + stride * u of sin 0, cos 0, sin 1, cos 1, ... */
    const float *roots; /* for each span s from 32 on, at 3 * s: cos and sin of 1, 2 and 3 turns */
    const float
        *packing; /* four rows of points + 16: the factors of a harmonic and of its mirror */
    const float *window;  /* the weights of the even samples, then the odd, in the FFT's order */
    float *re, *im, *slots; /* scratch, with 16 to spare on each side */
} Convolution;

#define AT(pointer) (*(Lanes *)(pointer))
#define TURN(re, im, x, y, c, s) (re) = (x) * (c) - (y) * (s), (im) = (x) * (s) + (y) * (c)

/* Four points `gap` apart. Toward time, the turns come after the sums; back, before them. */
#define BUTTERFLY(back, re, im, gap, c1, s1, c2, s2, c3, s3)                                     \
    do {                                                                                         \
        Lanes ar = AT(re), ai = AT(im), br = AT(re + gap), bi = AT(im + gap);                    \
        Lanes cr = AT(re + 2 * gap), ci = AT(im + 2 * gap);                                      \
        Lanes dr = AT(re + 3 * gap), di = AT(im + 3 * gap), tr, ti;                              \
        if (back) {                                                                              \
            TURN(tr, ti, br, bi, c1, -(s1)), br = tr, bi = ti;                                   \
            TURN(tr, ti, cr, ci, c2, -(s2)), cr = tr, ci = ti;                                   \
            TURN(tr, ti, dr, di, c3, -(s3)), dr = tr, di = ti;                                   \
        }                                                                                        \
        Lanes pr = ar + cr, pi = ai + ci, mr = ar - cr, mi = ai - ci, qr = br + dr, qi = bi + di; \
        Lanes nr = back ? bi - di : di - bi, ni = back ? dr - br : br - dr;                      \
        AT(re) = pr + qr, AT(im) = pi + qi;                                                      \
        br = mr + nr, bi = mi + ni, cr = pr - qr, ci = pi - qi, dr = mr - nr, di = mi - ni;      \
        if (!back) {                                                                             \
            TURN(tr, ti, br, bi, c1, s1), br = tr, bi = ti;                                      \
            TURN(tr, ti, cr, ci, c2, s2), cr = tr, ci = ti;                                      \
            TURN(tr, ti, dr, di, c3, s3), dr = tr, di = ti;                                      \
        }                                                                                        \
        AT(re + gap) = br, AT(im + gap) = bi, AT(re + 2 * gap) = cr, AT(im + 2 * gap) = ci;      \
        AT(re + 3 * gap) = dr, AT(im + 3 * gap) = di;                                            \
    } while (0)

/* Splits each span of `count` points in four, or in two if it is 32; `back` joins them again. */
LOOP void stage(const float *roots, float *re, float *im, int count, int span, const int back) {
    const float *r = roots + 3 * span;
    const int gap = span == 32 ? 16 : span / 4;
    for (int start = 0; start < count; start += span)
        for (int k = 0; k < gap; k += 16) {
            float *x = re + start + k, *y = im + start + k;
            if (span > 32) {
                BUTTERFLY(back, x, y, gap, AT(r + k), AT(r + gap + k), AT(r + 2 * gap + k),
                          AT(r + 3 * gap + k), AT(r + 4 * gap + k), AT(r + 5 * gap + k));
                continue;
            }
            Lanes ar = AT(x), ai = AT(y), br = AT(x + 16), bi = AT(y + 16);
            if (back) TURN(br, bi, AT(x + 16), AT(y + 16), AT(r), -AT(r + 16));
            AT(x) = ar + br, AT(y) = ai + bi, ar -= br, ai -= bi;
            if (back) AT(x + 16) = ar, AT(y + 16) = ai;
            else TURN(AT(x + 16), AT(y + 16), ar, ai, AT(r), AT(r + 16));
        }
}

LOOP void transpose(const float *from, float *to) {
    for (int corner = 0; corner < 4; corner++) {
        const float *in = from + 128 * (corner / 2) + 8 * (corner % 2);
        float *out = to + 128 * (corner % 2) + 8 * (corner / 2);
        Eight a[8], b[8];
        UNROLLED for (int i = 0; i < 8; i += 2) {
            Eight p = *(const Eight *)(in + 16 * i), q = *(const Eight *)(in + 16 * i + 16);
            a[i] = SHUFFLE(p, q, 0, 8, 1, 9, 4, 12, 5, 13);
            a[i + 1] = SHUFFLE(p, q, 2, 10, 3, 11, 6, 14, 7, 15);
        }
        UNROLLED for (int i = 0; i < 4; i++) {
            const int j = 4 * (i / 2) + i % 2;
            b[2 * i] = SHUFFLE(a[j], a[j + 2], 0, 1, 8, 9, 4, 5, 12, 13);
            b[2 * i + 1] = SHUFFLE(a[j], a[j + 2], 2, 3, 10, 11, 6, 7, 14, 15);
        }
        UNROLLED for (int i = 0; i < 4; i++) {
            *(Eight *)(out + 16 * i) = SHUFFLE(b[i], b[i + 4], 0, 1, 2, 3, 8, 9, 10, 11);
            *(Eight *)(out + 16 * i + 64) = SHUFFLE(b[i], b[i + 4], 4, 5, 6, 7, 12, 13, 14, 15);
        }
    }
}

/* Sixteen transforms of 16 points, one in each lane. */
LOOP void sixteen(float *re, float *im, const int back) {
    static const float C[10] = {1, .92387953f, .70710678f, .38268343f, 0,
                                -.38268343f, -.70710678f, -.92387953f, -1, -.92387953f};
    static const float S[10] = {0, .38268343f, .70710678f, .92387953f, 1,
                                .92387953f, .70710678f, .38268343f, 0, -.38268343f};
    UNROLLED for (int pass = 0; pass < 2; pass++)
        UNROLLED for (int k = 0; k < 4; k++) {
            float *x = re + (pass == back ? 16 : 64) * k, *y = im + (x - re);
            if (pass == back)
                BUTTERFLY(back, x, y, 64, C[k], S[k], C[2 * k], S[2 * k], C[3 * k], S[3 * k]);
            else
                BUTTERFLY(back, x, y, 16, 1.f, 0.f, 1.f, 0.f, 1.f, 0.f);
        }
}

/* To time, times the window, and back. With no window it stops in time. */
LOOP void round_trip(const Convolution *c, const float *window) {
    const int n = c->points;
    int top = n;
    for (; top > CACHED_SPAN; top /= 4) stage(c->roots, c->re, c->im, n, top, 0);
    for (int start = 0; start < n; start += top) {
        float *re = c->re + start, *im = c->im + start;
        int span = top;
        for (; span > 16; span /= 4) stage(c->roots, re, im, top, span, 0);
        for (int at = 0; at < top; at += MIN_POINTS) {
            ALIGNED float x[MIN_POINTS], y[MIN_POINTS];
            transpose(re + at, x), transpose(im + at, y), sixteen(x, y, 0);
            if (!window) {
                memcpy(re + at, x, sizeof x), memcpy(im + at, y, sizeof y);
                continue;
            }
            for (int i = 0; i < MIN_POINTS; i += 16)
                AT(x + i) *= AT(window + start + at + i),
                    AT(y + i) *= AT(window + n + start + at + i);
            sixteen(x, y, 1), transpose(x, re + at), transpose(y, im + at);
        }
        for (span *= 4; window && span <= top; span *= 4) stage(c->roots, re, im, top, span, 1);
    }
    for (top *= 4; window && top <= n; top *= 4) stage(c->roots, c->re, c->im, n, top, 1);
}

#define EIGHT(pointer) (*(Eight *)(pointer))
#define REVERSED(v) SHUFFLE(v, v, 7, 6, 5, 4, 3, 2, 1, 0)
#define FACTOR(row) EIGHT(c->packing + (row) * (n + 16) + h)

/* Both of these run on to a multiple of 8 harmonics, where the slots or the factors are zero. */
LOOP void pack(const Convolution *c, int harmonics) {
    const int n = c->points;
    float *re = c->re, *im = c->im;
    memset(re - 16, 0, (n + 32) * sizeof(float)), memset(im - 16, 0, (n + 32) * sizeof(float));
    for (int h = 0; h < harmonics; h += 8) {
        Eight low = EIGHT(c->slots + 2 * h), high = EIGHT(c->slots + 2 * h + 8);
        Eight sine = SHUFFLE(low, high, 0, 2, 4, 6, 8, 10, 12, 14);
        Eight cosine = SHUFFLE(low, high, 1, 3, 5, 7, 9, 11, 13, 15);
        Eight x = cosine * FACTOR(2) - sine * FACTOR(3), y = cosine * FACTOR(3) + sine * FACTOR(2);
        EIGHT(re + h) += cosine * FACTOR(0) + sine * FACTOR(1);
        EIGHT(im + h) += cosine * FACTOR(1) - sine * FACTOR(0);
        EIGHT(re + n - 7 - h) += REVERSED(x), EIGHT(im + n - 7 - h) += REVERSED(y);
    }
    re[0] += re[n], im[0] += im[n];
}

LOOP void unpack(const Convolution *c, int harmonics) {
    const int n = c->points;
    float *re = c->re, *im = c->im;
    re[n] = re[0], im[n] = im[0];
    for (int h = 0; h < harmonics; h += 8) {
        Eight x = EIGHT(re + n - 7 - h), y = EIGHT(im + n - 7 - h);
        x = REVERSED(x), y = REVERSED(y);
        Eight cosine = FACTOR(0) * EIGHT(re + h) + FACTOR(1) * EIGHT(im + h);
        Eight sine = FACTOR(1) * EIGHT(re + h) - FACTOR(0) * EIGHT(im + h);
        cosine += FACTOR(2) * x + FACTOR(3) * y, sine += FACTOR(2) * y - FACTOR(3) * x;
        EIGHT(c->slots + 2 * h) = SHUFFLE(sine, cosine, 0, 8, 1, 9, 2, 10, 3, 11);
        EIGHT(c->slots + 2 * h + 8) = SHUFFLE(sine, cosine, 4, 12, 5, 13, 6, 14, 7, 15);
    }
}

/* Turns `slots`, which hold all points + 1 harmonics of a window, into its samples in re and im. */
LOOP void window_samples_body(const Convolution *c) {
    memset(c->slots + 2 * c->points + 2, 0, 16 * sizeof(float));
    pack(c, c->points + 1);
    round_trip(c, NULL);
}
VECTOR_KERNEL(void, window_samples, (const Convolution *c), (c))

/* product = G * vector, over the first `count` atoms. */
LOOP void gram_product_body(const Convolution *c, const float *restrict scale,
                            const float *restrict vector, float *restrict product, int count) {
    const int stride = c->stride, harmonics = (c->first + stride * (count - 1)) / 2 + 1;
    float *slots = c->slots + c->first;
    if (stride == 1) {
        slots[-1] = 0, memset(slots + count, 0, 16 * sizeof(float));
        for (int u = 0; u < count; u++) slots[u] = vector[u] * scale[u];
    } else {
        memset(c->slots, 0, (2 * harmonics + 16) * sizeof(float));
        for (int u = 0; u < count; u++) slots[2 * u] = vector[u] * scale[u];
    }
    pack(c, harmonics);
    round_trip(c, c->window);
    unpack(c, harmonics);
    if (stride == 1)
        for (int u = 0; u < count; u++) product[u] = slots[u] * scale[u];
    else
        for (int u = 0; u < count; u++) product[u] = slots[2 * u] * scale[u];
}
VECTOR_KERNEL(void, gram_product,
              (const Convolution *c, const float *s, const float *v, float *p, int n),
              (c, s, v, p, n))
