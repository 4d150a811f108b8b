/* One pass over a block's bands, from low frequencies to high. */
#include "tableau.h"

/* A band with no atom is skipped if its squared correlations are under this share of the price. */
#define QUIET_BAND 0.3f

typedef struct {
    GramTables gram;
    int size, width, reach; /* changes further below a band than `reach` wait for the next FFT */
    float min_novelty, overlap_share;
    double *coefficients;
    const float *correlation;
    float *changes, *rows;
    int *changed, changed_count; /* the atoms below the band that this pass has changed, in order */
    /* An atom's price is the larger of `threshold` and `price_scale` times its own. */
    const float *prices;
    float threshold, price_scale;
    int swaps;
    /* With a step, atom u is rounded to a multiple of step * gains[u]. Each doubling of its level
     * costs level_price * gains[u]^2. */
    const float *gains;
    double step;
    float level_price;
    /* Whether the coefficients are rounded already. A visit then rounds all of its band, and is
     * undone unless it pays. The pass ends once the slack is from 0 to `enough`. */
    int refining;
    double slack, enough, gain;
} Sweep;

LOOP float price_of(const Sweep *s, int atom) {
    const float own = s->prices[atom] * s->price_scale;
    return own > s->threshold ? own : s->threshold;
}

/* What a rounded coefficient costs, in error. */
LOOP float charge(const Sweep *s, int atom, double coefficient) {
    const float gain = s->gains[atom], level = (float)(fabs(coefficient) / (s->step * gain));
    return price_of(s, atom) + s->level_price * gain * gain * rough_log2(level);
}

LOOP int worth_a_visit(const Sweep *s, int start, int width) {
    int any = 0;
    for (int u = start; u < start + width; u++)
        any |= (s->coefficients[u] != 0) |
               (s->correlation[u] * s->correlation[u] > QUIET_BAND * price_of(s, u));
    return any;
}

/* Brings the correlations up to date, and projects onto the band's chosen atoms. One that float32
 * cannot tell from the others is held at its value. Returns how many are. */
LOOP int enter(const Sweep *s, Tableau *t, int *held, int width) {
    const int start = t->start, inside = s->size - start < width ? s->size - start : width;
    ALIGNED float seen[MAX_WIDTH];
    int listed[MAX_WIDTH], count = 0, held_count = 0;
    EACH_LANE(j) ROW(seen + j) = (Lanes){0};
    for (int i = s->changed_count - 1; i >= 0 && s->changed[i] >= start - s->reach; i--)
        add_unscaled_row(t, seen, s->changed[i], s->changes[s->changed[i]], width);
    for (int j = 0; j < inside; j++) listed[count] = start + j, count += s->changes[start + j] != 0;
    while (count--) add_unscaled_row(t, seen, listed[count], s->changes[listed[count]], width);
    EACH_LANE(j)
        ROW(t->fit + j) =
            ROW(s->correlation + start + j) - ROW(seen + j) * ROW(t->gram.scale + start + j);
    for (int j = 0; j < width; j++) t->prices[j] = price_of(s, start + j);
    for (int j = 0; j < width; j++) {
        const int u = start + j;
        const float own = j & 1 ? t->gram.toeplitz[1][0] : t->gram.toeplitz[0][0];
        const float mirror = j & 1 ? t->gram.hankel[1][2 * u] : t->gram.hankel[0][2 * u];
        t->pivots[j] = t->gram.scale[u] * t->gram.scale[u] * (own + mirror);
    }
    t->count = t->drifted = count = 0;
    for (int j = 0; j < inside; j++) listed[count] = j, count += s->coefficients[start + j] != 0;
    for (int i = 0; i < count; i++) {
        if (is_safe(t, listed[i], 2, width))
            add(t, listed[i], width);
        else
            held[held_count++] = listed[i], t->prices[listed[i]] = INFINITY;
    }
    for (int i = 0; i < t->count; i++)
        t->fit[t->columns[i]] += (float)s->coefficients[start + t->columns[i]];
    return held_count;
}

/* The chosen atom's coefficient, in the precision of the stored one. */
LOOP double fitted(const Sweep *s, const Tableau *t, int column) {
    const double stored = s->coefficients[t->start + column];
    return stored + ((double)t->fit[column] - (float)stored);
}

LOOP double cheapest_multiple(const Sweep *s, const Tableau *t, int column) {
    const int atom = t->start + column;
    const double value = fitted(s, t, column), size = fabs(value), step = s->step * s->gains[atom];
    const double below = size < step ? step : floor(size / step) * step;
    const double novelty = -1 / t->pivots[column];
    double best = 0, least = size * size * novelty;
    for (int i = 0; i < 2; i++) {
        const double multiple = below + i * step, gap = size - multiple;
        const double cost = gap * gap * novelty + charge(s, atom, multiple);
        best = cost < least ? multiple : best, least = cost < least ? cost : least;
    }
    return copysign(best, value);
}

/* Fills `results` with the band's coefficients, those in the first `rounded` columns quantised. */
LOOP void leave(const Sweep *s, Tableau *t, const int *held, int held_count, int rounded,
                double *results, int width) {
    for (int j = 0; j < width; j++) results[j] = 0;
    for (int i = 0; i < held_count; i++) {
        const int column = held[i], atom = t->start + column;
        results[column] = s->coefficients[atom];
        if (column < rounded && !s->refining) {
            const double step = s->step * s->gains[atom];
            results[column] = step * floor(results[column] / step + 0.5);
            const float change = (float)(results[column] - s->coefficients[atom]);
            load_pivot_row(t, column, width);
            t->gain += change * (2 * t->fit[column] - change * t->pivots[column]);
            EACH_LANE(j) ROW(t->fit + j) -= change * ROW(t->pivot_row + j);
        }
    }
    while (rounded) {
        /* The most independent atom goes first, while most others are free to absorb its error. */
        int32_t best = 0;
        for (int i = 0; i < t->count; i++) {
            const int column = t->columns[i];
            int32_t key = (~float_bits(t->pivots[column]) & 0x7FFFFFFF & ~COLUMN_MASK) | i;
            key = column < rounded ? key | (COLUMN_MASK + 1) : 0;
            best = key > best ? key : best;
        }
        if (!best) break;
        const int column = t->columns[best & COLUMN_MASK];
        results[column] = cheapest_multiple(s, t, column);
        t->fit[column] = (float)(fitted(s, t, column) - results[column]);
        drop(t, best & COLUMN_MASK, width);
    }
    for (int i = 0; i < t->count; i++) results[t->columns[i]] = fitted(s, t, t->columns[i]);
}

LOOP int pays(const Sweep *s, const Tableau *t, const double *results, int width) {
    double profit = t->gain;
    for (int j = 0, u = t->start; j < width; j++, u++)
        if (results[j] != s->coefficients[u]) {
            if (s->coefficients[u] != 0) profit += charge(s, u, s->coefficients[u]);
            if (results[j] != 0) profit -= charge(s, u, results[j]);
        }
    const double left = s->slack + s->gain;
    return profit > 0 && (left < 0 || left + t->gain >= 0);
}

LOOP void visit(Sweep *s, int start, int advance, int width) {
    Tableau t;
    double results[MAX_WIDTH];
    int held[MAX_WIDTH];
    t.gram = s->gram, t.rows = s->rows, t.min_novelty = s->min_novelty, t.start = start, t.gain = 0;
    t.overlap_share = s->overlap_share;
    const int held_count = enter(s, &t, held, width);
    improve(&t, s->step ? -INFINITY : s->slack + s->gain, s->swaps, width);
    leave(s, &t, held, held_count, s->refining ? width : s->step ? advance : 0, results, width);
    if (s->refining && !pays(s, &t, results, width)) return;
    s->gain += t.gain;
    for (int j = 0; j < width; j++) {
        s->changes[start + j] += (float)(results[j] - s->coefficients[start + j]);
        s->coefficients[start + j] = results[j];
    }
}

/* Visits at most `visits` bands from `start`, the second `advance` on and the others `hop` apart.
 * Returns where to go on. */
LOOP int sweep_bands_body(Sweep *s, int start, int advance, int hop, int visits) {
    for (; start < s->size && visits; start += advance, advance = hop) {
        if (s->refining && s->slack + s->gain >= 0 && s->slack + s->gain <= s->enough)
            return s->size;
        if (worth_a_visit(s, start, s->width)) {
            if (s->width == 32) visit(s, start, advance, 32);
            else if (s->width == 64) visit(s, start, advance, 64);
            else if (s->width == 128) visit(s, start, advance, 128);
            else visit(s, start, advance, s->width);
            visits--;
        }
        for (int u = start; u < start + advance; u++)
            s->changed[s->changed_count] = u, s->changed_count += s->changes[u] != 0;
    }
    return start;
}
VECTOR_KERNEL(int, sweep_bands, (Sweep * s, int a, int b, int h, int n), (s, a, b, h, n))

/* The fall in error from `changes`, whose Gram product is given. `count` is a multiple of 16. */
LOOP double exact_gain_body(const float *changes, const float *correlation, const float *product,
                            int count) {
    double total = 0;
    for (int u = 0; u < count;) {
        Lanes sums = {0};
        for (int i = 0; i < 16 && u < count; i++, u += 16)
            sums += ROW(changes + u) * (2 * ROW(correlation + u) - ROW(product + u));
        for (int lane = 0; lane < 16; lane++) total += sums[lane];
    }
    return total;
}
VECTOR_KERNEL(double, exact_gain, (const float *d, const float *c, const float *p, int n),
              (d, c, p, n))
