/* The Viterbi search of trellis-coded quantisation, with the eight states in one vector.
 *
 * Costs are integers: the error in squared half steps plus the priced bits, less the error of
 * leaving the position out. So the cheapest path of all, wherever it ends, is the answer.
 */
#include <math.h>

#include "simd.h"

#define CHUNK 256
#define COST_UNIT 256.f
/* A saving is counted up to this much, and a position that saves more is always coded. */
#define MOST_SAVING 64.f
#define MOST_COST 2048.f
#define UNREACHED (1 << 29)
#define MAX_HALVES ((1 << 30) - 8)

/* How many coefficients reach up to the last above `least`. */
LOOP int reach_above_body(const double *coefficients, int count, double least) {
    for (int any = 0; count >= 32; count -= 32) {
        for (int i = count - 32; i < count; i++) any |= fabs(coefficients[i]) > least;
        if (any) break;
    }
    while (count && !(fabs(coefficients[count - 1]) > least)) count--;
    return count;
}
VECTOR_KERNEL(int, reach_above, (const double *c, int n, double l), (c, n, l))

/* About the values that the search will give, as the context in which to price it. */
LOOP void rough_values_body(const double *restrict coefficients, int count, double inverse_step,
                            double dead_zone, int32_t *restrict values) {
    for (int i = 0; i < count; i++) {
        double size = fabs(coefficients[i]) * inverse_step;
        size = size < dead_zone ? 0 : size < MAX_HALVES ? size + 0.45 : MAX_HALVES;
        values[i] = (int32_t)size;
    }
}
VECTOR_KERNEL(void, rough_values, (const double *c, int n, double s, double z, int32_t *v),
              (c, n, s, z, v))

/* The cost and the half steps of the cheapest level of each parity, on one quantiser. */
LOOP void price_branches(const double *restrict coefficients, int count, double inverse_step,
                         float bit_price, const int quantiser, const float *restrict prices,
                         size_t row, int32_t *restrict costs, int32_t *restrict halves,
                         size_t stride) {
    for (int i = 0; i < count; i++) {
        double exact = fabs(coefficients[i]) * inverse_step;
        exact = exact < MAX_HALVES ? exact : MAX_HALVES;
        int32_t below = (int32_t)((exact + quantiser) * 0.5);
        below = below < 1 ? 1 : below;
        const float gap = (float)(exact - (2 * below - quantiser)), size = (float)exact;
        const float saving = size * size < MOST_SAVING ? size * size : MOST_SAVING;
        const float slope = prices[2 * row + i], bits = prices[row + i] + slope * (float)below;
        const float lower = gap * gap + bit_price * bits - saving;
        const float upper = (gap - 2) * (gap - 2) + bit_price * (bits + slope) - saving;
        const float zero = size * size - saving + bit_price * prices[i];
        const int odd = below & 1;
        float even_cost = odd ? upper : lower, odd_cost = odd ? lower : upper;
        halves[i] = zero < even_cost ? 0 : 2 * (below + odd) - quantiser;
        halves[stride + i] = 2 * (below + !odd) - quantiser;
        even_cost = zero < even_cost ? zero : even_cost;
        even_cost = even_cost < -MOST_COST  ? -MOST_COST
                    : even_cost < MOST_COST ? even_cost
                                            : MOST_COST;
        odd_cost = odd_cost < -MOST_COST ? -MOST_COST : odd_cost < MOST_COST ? odd_cost : MOST_COST;
        costs[i] = (int32_t)(even_cost * COST_UNIT);
        costs[CHUNK + i] = (int32_t)(odd_cost * COST_UNIT);
    }
}

typedef uint8_t Decisions __attribute__((vector_size(8), aligned(1), may_alias));

/* For each state, the states from which an even and an odd level lead to it; then both lists as
 * hexadecimal digits from the right. States 0 to 3 are reached on quantiser 0. */
#define BY_EVEN 0, 2, 4, 6, 3, 1, 7, 5
#define BY_ODD 4, 6, 0, 2, 7, 5, 3, 1
#define SOURCES 0x1357206457136420ull

/* Fills `values` and returns how many are coded. `prices` has six rows of `row` numbers, and the
 * scratch arrays have room for `count` decisions and for four rows of `count` levels.
 * `cost` is set to the path's cost in squared half steps. */
LOOP int search_body(const double *coefficients, int count, double inverse_step, float bit_price,
                     const float *prices, size_t row, Decisions *decisions, int32_t *halves,
                     int32_t *values, double *cost) {
    const int needed = reach_above_body(coefficients, count, sqrt(MOST_SAVING) / inverse_step);
    const EightInts low_half = {-1, -1, -1, -1, 0, 0, 0, 0};
    EightInts paths = {0,         UNREACHED, UNREACHED, UNREACHED,
                       UNREACHED, UNREACHED, UNREACHED, UNREACHED};
    int64_t floor = 0, best = needed ? INT64_MAX : 0;
    int end = 0, state = 0;
    for (int start = 0, length; start < count; start += length) {
        const int limit = start < needed - 1 ? needed - 1 : count;
        length = limit - start < CHUNK ? limit - start : CHUNK;
        ALIGNED int32_t costs[4][CHUNK];
        for (int q = 0; q < 2; q++)
            price_branches(coefficients + start, length, inverse_step, bit_price, q,
                           prices + 3 * q * row + start, row, costs[2 * q],
                           halves + 2 * q * (size_t)count + start, count);
        EightInts least = (EightInts){0} + INT32_MAX, least_at = {0};
        for (int i = 0; i < length; i++) {
            EightInts even = SHUFFLE(paths, paths, BY_EVEN), odd = SHUFFLE(paths, paths, BY_ODD);
            even += (low_half & costs[0][i]) | (~low_half & costs[2][i]);
            odd += (low_half & costs[1][i]) | (~low_half & costs[3][i]);
            const EightInts by_odd = odd < even;
            paths = (odd & by_odd) | (even & ~by_odd);
            decisions[start + i] = __builtin_convertvector(by_odd, Decisions);
            const EightInts lower = paths < least;
            least = (paths & lower) | (least & ~lower),
            least_at = (i & lower) | (least_at & ~lower);
        }
        int32_t lowest = INT32_MAX;
        for (int s = 0; s < 8; s++) {
            if (start >= needed - 1 && floor + least[s] < best)
                best = floor + least[s], end = start + least_at[s] + 1, state = s;
            lowest = paths[s] < lowest ? paths[s] : lowest;
        }
        paths -= lowest, floor += lowest;
    }
    for (int i = end - 1; i >= 0; i--) {
        const int parity = ((const uint8_t *)decisions)[8 * (size_t)i + state] & 1;
        const int32_t size = halves[(size_t)((state >> 2 << 1) + parity) * count + i];
        values[i] = coefficients[i] < 0 ? -size : size;
        state = (int)(SOURCES >> (32 * parity + 4 * state) & 7);
    }
    while (end && !values[end - 1]) end--;
    *cost = (double)best / COST_UNIT;
    return end;
}
VECTOR_KERNEL(int, search,
              (const double *c, int n, double s, float b, const float *p, size_t r, Decisions *d,
               int32_t *h, int32_t *v, double *o),
              (c, n, s, b, p, r, d, h, v, o))

/* The squared error of `count` values times `step`, and the saving that the search counted. */
LOOP double error_of_body(const double *coefficients, const int32_t *values, int count, double step,
                          double most_saving, double *saving) {
    double errors[8] = {0}, savings[8] = {0}, error = 0;
#define TAKE(i, lane) \
    { \
        const double gap = coefficients[i] - values[i] * step, \
                     own = coefficients[i] * coefficients[i]; \
        errors[lane] += gap * gap, savings[lane] += own < most_saving ? own : most_saving; \
    }
    int i = 0;
    for (; i + 8 <= count; i += 8)
        _Pragma("GCC unroll 1") for (int lane = 0; lane < 8; lane++) TAKE(i + lane, lane)
    for (; i < count; i++) TAKE(i, 0)
    *saving = 0;
    for (int lane = 0; lane < 8; lane++) error += errors[lane], *saving += savings[lane];
    return error;
}
VECTOR_KERNEL(double, error_of,
              (const double *c, const int32_t *v, int n, double s, double m, double *o),
              (c, v, n, s, m, o))
