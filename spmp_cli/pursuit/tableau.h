/* Stepwise regression over one band of atoms, in float32.
 *
 * The tableau is the band's Gram matrix G after the sweep operator has been applied to the chosen
 * atoms S. With H the inverse of G[S, S], and for each column j:
 *
 *                   j not chosen                       j chosen
 *     fit[j]        the residual's correlation         the least-squares coefficient
 *     pivots[j]     squared norm outside span(S)       -H[j, j]
 *     row i, j      (H G[S, j])[i]                     -H[i, j]
 *
 * So fit[j]^2 / |pivots[j]| is what adding j gains, or what dropping it loses. Every function takes
 * the width, a multiple of 16, so that the compiler can make a version for each usual one.
 */
#include <math.h>

#include "simd.h"

#define MAX_WIDTH 384
/* A search keeps the column in the low bits of the profit, and so is one integer maximum. */
#define COLUMN_MASK 511
/* An atom may give its place to one of this many around it. */
#define SWAP_REACH 16
/* A drop or a swap must gain this share of its price, so that rounding cannot make it cycle. */
#define SWAP_MARGIN 0.01f
/* Rounding errors feed on themselves in a crowded band. Each new pivot is known in two ways, and
 * once they differ by this share the visit ends; the next one starts from a fresh tableau. */
#define DRIFT 0.01f
/* Later atoms may shrink a chosen atom's novelty to this share of the least for a new one. */
#define CROWDING 0.1f

typedef struct {
    /* <u, v> = scale[u] * scale[v] * (toeplitz[u % 2][v - u] + hankel[u % 2][v + u]) */
    const float *toeplitz[2], *hankel[2], *scale;
} GramTables;

typedef struct {
    ALIGNED float fit[MAX_WIDTH], pivots[MAX_WIDTH], prices[MAX_WIDTH], pivot_row[MAX_WIDTH];
    float *rows; /* one for each chosen atom */
    int columns[MAX_WIDTH], count, start, drifted;
    GramTables gram;
    float min_novelty;
    float overlap_share; /* the share of its price that an atom pays for each halving of novelty */
    double gain; /* the fall in error so far */
} Tableau;

LOOP float rough_log2(float value) { return (float)(float_bits(value) - (127 << 23)) * 0x1p-23f; }

#define EACH_LANE(j) for (int j = 0; j < width; j += 16)
#define ROW(pointer) (*(Lanes *)(pointer))

/* target += amount * the band's stretch of an atom's Gram row, less the columns' scales */
LOOP void add_unscaled_row(const Tableau *t, float *target, int atom, float amount, int width) {
    const float *by_gap = t->gram.toeplitz[atom & 1] + t->start - atom;
    const float *by_total = t->gram.hankel[atom & 1] + t->start + atom;
    amount *= t->gram.scale[atom];
    EACH_LANE(j) ROW(target + j) += amount * (ROW(by_gap + j) + ROW(by_total + j));
}

/* The tableau's row for an atom that is not chosen. */
LOOP void load_pivot_row(Tableau *t, int column, int width) {
    ALIGNED float gram[MAX_WIDTH], row[MAX_WIDTH];
    EACH_LANE(j) ROW(row + j) = (Lanes){0};
    add_unscaled_row(t, row, t->start + column, 1, width);
    EACH_LANE(j) ROW(gram + j) = ROW(row + j) *= ROW(t->gram.scale + t->start + j);
    for (int i = 0; i < t->count; i++) {
        const float weight = gram[t->columns[i]];
        EACH_LANE(j) ROW(row + j) -= weight * ROW(t->rows + i * width + j);
    }
    EACH_LANE(j) ROW(t->pivot_row + j) = ROW(row + j);
    for (int i = 0; i < t->count; i++) t->pivot_row[t->columns[i]] = t->rows[i * width + column];
}

/* The rank-one update that sweeps `column` in (direction 1) or out (direction -1). The column's
 * own entry of the pivot row is set so that the same vector step gives its new values too. */
LOOP void eliminate(Tableau *t, int column, float direction, int width) {
    const float pivot = t->pivots[column], inverse = 1 / pivot;
    ALIGNED float row[MAX_WIDTH];
    float *rows = t->rows;
    const int count = t->count;
    t->pivot_row[column] = pivot - direction;
    EACH_LANE(j) ROW(row + j) = ROW(t->pivot_row + j);
    float factor = t->fit[column] * inverse;
    EACH_LANE(j) {
        ROW(t->fit + j) -= factor * ROW(row + j);
        ROW(t->pivots + j) -= ROW(row + j) * ROW(row + j) * inverse;
    }
    t->pivots[column] = -inverse;
    for (int i = 0; i < count; i++, rows += width) {
        factor = rows[column] * inverse;
        EACH_LANE(j) ROW(rows + j) -= factor * ROW(row + j);
    }
}

LOOP void add(Tableau *t, int column, int width) {
    const float pivot = t->pivots[column], inverse = 1 / pivot;
    float *row = t->rows + t->count * width;
    load_pivot_row(t, column, width);
    t->drifted |= fabsf(t->pivot_row[column] - pivot) > DRIFT * pivot;
    t->gain += t->fit[column] * t->fit[column] * inverse;
    eliminate(t, column, 1, width);
    EACH_LANE(j) ROW(row + j) = ROW(t->pivot_row + j) * inverse;
    row[column] = -inverse;
    t->columns[t->count++] = column;
}

/* Whether an atom may join without making itself or a chosen one nearly dependent. */
LOOP int is_safe(const Tableau *t, int column, float leniency, int width) {
    const float limit = leniency / (CROWDING * t->min_novelty), inverse = 1 / t->pivots[column];
    int safe = t->pivots[column] * limit > 1 && !t->drifted;
    for (int i = 0; i < t->count; i++) {
        float share = t->rows[i * width + column] * t->rows[i * width + column] * inverse;
        safe &= !((share > 1) & (share - t->pivots[t->columns[i]] > limit));
    }
    return safe;
}

LOOP float loss(const Tableau *t, int column) {
    return -t->fit[column] * t->fit[column] / t->pivots[column];
}

LOOP void drop(Tableau *t, int i, int width) {
    const int column = t->columns[i];
    t->gain -= loss(t, column);
    t->columns[i] = t->columns[--t->count];
    EACH_LANE(j) {
        ROW(t->pivot_row + j) = ROW(t->rows + i * width + j);
        ROW(t->rows + i * width + j) = ROW(t->rows + t->count * width + j);
    }
    eliminate(t, column, -1, width);
}

/* 0 if there is no profit. */
LOOP int32_t profit_key(float profit, int usable, int column) {
    return ((float_bits(profit) & ~COLUMN_MASK) | column) & -(usable & (profit > 0));
}

/* The best atom to add, and the best to drop of those that lose no more than `most_loss`. */
LOOP void best_moves(const Tableau *t, float most_loss, int32_t *addition, int32_t *removal,
                     int width) {
    int32_t best_in = 0, best_out = 0;
    _Pragma("GCC unroll 1") for (int j = 0; j < width; j++) {
        const float gain = t->fit[j] * t->fit[j] / t->pivots[j];
        const float overlap = t->overlap_share * rough_log2(fabsf(t->pivots[j]));
        int32_t in = profit_key(gain - t->prices[j] * (1 - overlap), t->pivots[j] > t->min_novelty, j);
        int32_t out = profit_key(gain + t->prices[j] * (1 - SWAP_MARGIN + overlap),
                                 (t->pivots[j] < 0) & (-gain <= most_loss), j);
        best_in = in > best_in ? in : best_in, best_out = out > best_out ? out : best_out;
    }
    *addition = best_in, *removal = best_out;
}

/* The neighbour that pays best in place of the chosen atom i, if any pays. */
LOOP int32_t best_replacement(const Tableau *t, int i, int width) {
    const int column = t->columns[i], around = column - SWAP_REACH / 2;
    const int first = around < 0 ? 0 : around > width - SWAP_REACH ? width - SWAP_REACH : around;
    const float *row = t->rows + i * width + first, *fit = t->fit + first;
    const float *pivots = t->pivots + first, *prices = t->prices + first;
    const float novelty = -1 / t->pivots[column], coefficient = t->fit[column];
    const float overlap = t->overlap_share * rough_log2(-t->pivots[column]);
    const float own =
        coefficient * coefficient * novelty - t->prices[column] * (1 - SWAP_MARGIN + overlap);
    int32_t best = 0;
    _Pragma("GCC unroll 1") for (int j = 0; j < SWAP_REACH; j++) {
        const float share = row[j] * novelty, correlation = fit[j] + coefficient * share;
        const float pivot = pivots[j] + row[j] * share;
        const float profit = correlation * correlation / pivot -
                             prices[j] * (1 - t->overlap_share * rough_log2(pivot));
        int usable = (pivot > t->min_novelty) & (pivots[j] > 0) & (profit > 0);
        int32_t key = profit_key(profit - own, usable, first + j);
        best = key > best ? key : best;
    }
    return best;
}

LOOP int index_of(const Tableau *t, int column) {
    int i = 0;
    while (i < t->count && t->columns[i] != column) i++;
    return i;
}

/* Lowers the error plus the chosen atoms' prices by adding, dropping and swapping.
 *
 * `slack` is the allowed error less the one before the visit. While any is left, no atom is added,
 * and none is dropped unless the slack covers the loss. `swaps` limits the rounds of swapping.
 */
LOOP void improve(Tableau *t, double slack, int swaps, int width) {
    int offered = -1; /* counts down through the chosen atoms in a round of swapping */
    int swapped = 1;
    for (int moves = 0; moves < 4 * width && !t->drifted; moves++) {
        int32_t in = 0, out = 0;
        int leaving = -1;
        if (offered < 0) {
            const double left = slack + t->gain;
            best_moves(t, left < 0 ? INFINITY : (float)left, &in, &out, width);
            in = left < 0 ? in : 0;
            if (!in && out && (leaving = index_of(t, out & COLUMN_MASK)) == t->count) return;
            if (in || out) swapped = 1;
            else if (!swapped || !swaps--) return;
            else offered = t->count - 1, swapped = 0;
        }
        for (; offered >= 0 && !in; offered--)
            if ((in = best_replacement(t, offered, width))) leaving = offered;
        const int former = leaving < 0 ? -1 : t->columns[leaving];
        if (leaving >= 0) drop(t, leaving, width);
        if (!in) continue;
        int column = in & COLUMN_MASK;
        if (is_safe(t, column, 1, width)) swapped = 1;
        else t->prices[column] = INFINITY, column = former; /* barred for this visit */
        if (column >= 0) add(t, column, width);
    }
}
