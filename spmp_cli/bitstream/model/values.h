/* The context model's network, and the passes over a block's values that use it.
 *
 * pass.h is compiled once for each instruction set, with that set's form of the few steps below.
 * Sums wrap around, so every form gives the same numbers for any input.
 */
#include "coder.h"
#include "forecast.h"

#define MAX_HIDDEN 64
#define SIDE_PAIRS 10   /* pairs of features from the tile */
#define STATE_PAIRS 8   /* from the running sums at this position and at the one before */
#define BLOCK_PAIRS 4
#define PAIRS (SIDE_PAIRS + STATE_PAIRS + BLOCK_PAIRS)
#define LAST_VALUES 33  /* rows for the size of the value before */
#define OUTPUT_SETS 5 /* for each quantiser or parity; then for the signs of each parity */
#define SIGN_SETS 3
#define SCALES 64
#define SHAPES 8
#define CLASSES 32
#define MAX_LOGIT 480   /* in 32nds of a bit */
#define MAX_LEVEL (1 << 29)
#define SIGN_INPUTS 16
#define TRACED (2 * PAIRS + SIGN_INPUTS + 6)

enum { READ, WRITE, PRICE, TRACE };
enum { NONZERO, SCALE, SHAPE, TRUST };

typedef struct {
    int8_t weights[PAIRS][MAX_HIDDEN][2];
    int16_t last[2][LAST_VALUES][MAX_HIDDEN];
    /* Row r gives output d % 4 the weights of hidden pair (d & ~3) + (d + r) % 4, at place d. */
    int16_t outputs[OUTPUT_SETS][4][MAX_HIDDEN];
    int16_t starts[SCALES * SHAPES][CLASSES]; /* of the classes, out of 2^15 */
    int16_t signs[2][4][SIGN_INPUTS];
    int32_t output_biases[OUTPUT_SETS][4];
} Network;

typedef int16_t Shorts __attribute__((vector_size(16), aligned(2), may_alias));
typedef uint16_t Wrapping __attribute__((vector_size(16), aligned(2), may_alias));
typedef uint32_t Unsigned __attribute__((vector_size(16), aligned(4), may_alias));
typedef uint64_t Halves __attribute__((vector_size(16), aligned(2), may_alias));

typedef struct {
    const Network *network;
    const Forecast *forecast;
    int atoms, trellis;
    int32_t *values;
    int known;             /* when pricing, the values from here on are zero */
    Shorts *learnt;        /* what the signs so far add to their weights, by parity and half */
    const uint16_t *chances; /* of a one, by the logit, negative ones too */
    const float *bit_costs, *class_costs;
    Reader *reader;
    Writer *writer;
    float *prices;         /* rows of `extent` */
    int16_t *trace;
    double bits;
    int failed;
} Pass;

/* Classes are the sizes 1 to 7, then two for each doubling. The last takes all from 2^15. */
LOOP int class_of(uint32_t size) {
    const int32_t top = float_bits((float)(size < 1 << 15 ? size : 1 << 15)) >> 22;
    return size < 8 ? (int)size - 1 : top - 253;
}
LOOP int class_width(int size_class) { return size_class < 7 ? 0 : (size_class - 3) / 2; }
LOOP uint32_t class_start(int size_class) {
    return size_class < 7 ? size_class + 1u : (3u - (size_class & 1)) << class_width(size_class);
}
#define ESCAPE_WIDTH 15 /* the last class has two numbers of this width */

/* The next trellis state, as hexadecimal digit number 2 * state + parity from the right. */
LOOP int next_state(int state, uint32_t size) {
    return (int)(0x4613570264317520ull >> (8 * state + 4 * (size & 1)) & 7);
}

LOOP int32_t clamp(int32_t value, int32_t low, int32_t high) {
    return value < low ? low : value > high ? high : value;
}

/* For each step: VECTOR holds UNITS hidden units. */
#define NAMED(name) name##_portable
#define TARGET
#define UNITS 8
#define VECTOR Wrapping
LOOP Wrapping weigh_portable(uint32_t pair, const int8_t *weights) {
    const Shorts both = *(const Shorts *)weights;
    const Shorts first = (Shorts)((Wrapping)both << 8) >> 8, second = both >> 8;
    return (Wrapping)first * (uint16_t)(pair & 255) + (Wrapping)second * (uint16_t)(pair >> 24);
}
LOOP Four outputs_portable(const Wrapping *hidden, const int16_t (*weights)[MAX_HIDDEN],
                           int count) {
    uint32_t sums[4] = {0};
    for (int v = 0; v < count; v++) {
        const Shorts units = (Shorts)hidden[v] & ((Shorts)hidden[v] > 0);
        UNROLLED for (int r = 0; r < 4; r++)
            UNROLLED for (int d = 0; d < 8; d++)
                sums[d / 2] += (uint32_t)(units[(d + 2 * r) & 7] * weights[r][8 * v + d]);
    }
    return (Four){(int32_t)sums[0], (int32_t)sums[1], (int32_t)sums[2], (int32_t)sums[3]};
}
LOOP int find_class_portable(const int16_t *starts, int point) {
    int found = -1;
    for (int c = 0; c < CLASSES; c++) found += starts[c] <= point;
    return found;
}
LOOP Shorts sign_inputs_portable(Shorts logs, int16_t least) {
    Shorts inputs;
    for (int i = 0; i < 8; i++) {
        const int16_t size = (int16_t)clamp(abs(logs[i]) - least, 0, 48);
        inputs[i] = logs[i] < 0 ? -size : logs[i] ? size : 0;
    }
    return inputs;
}
LOOP int32_t dot_portable(Shorts a, Shorts b) {
    int32_t sum = 0;
    for (int i = 0; i < 8; i++) sum += a[i] * b[i];
    return sum;
}
LOOP Shorts shorten_portable(const EightInts *wide) {
    Shorts narrow;
    for (int i = 0; i < 8; i++) narrow[i] = (int16_t)clamp((*wide)[i], INT16_MIN, INT16_MAX);
    return narrow;
}
LOOP void take_logs_portable(EightInts *values) {
    for (int i = 0; i < 8; i++) (*values)[i] = rough_log(abs((*values)[i]));
}
LOOP Unsigned pair_up_portable(Shorts logs) {
    const Unsigned pairs = ((Unsigned)logs | (Unsigned)logs >> 8) & 0xFFFF;
    return pairs | pairs << 16;
}
#include "pass.h"

#if defined(__x86_64__)
#include <immintrin.h>

TARGET_AVX2 LOOP Four reduced(__m256i sums) {
    return (Four)_mm_add_epi32(_mm256_castsi256_si128(sums), _mm256_extracti128_si256(sums, 1));
}
#define ROTATED_SUM(bits, units, weights) \
    _mm##bits##_add_epi32(_mm##bits##_add_epi32(TIMES(bits, units, weights, 0, 0xE4), \
                                                TIMES(bits, units, weights, 1, 0x39)), \
                          _mm##bits##_add_epi32(TIMES(bits, units, weights, 2, 0x4E), \
                                                TIMES(bits, units, weights, 3, 0x93)))
#define TIMES(bits, units, weights, r, order)                                                    \
    _mm##bits##_madd_epi16(r ? _mm##bits##_shuffle_epi32(units, order) : units,                  \
                           *(const __m##bits##i *)(weights[r] + bits / 16 * v))

TARGET_AVX2 LOOP Shorts sign_inputs_avx2(Shorts logs, int16_t least) {
    const __m128i size = _mm_subs_epu16(_mm_abs_epi16((__m128i)logs), _mm_set1_epi16(least));
    return (Shorts)_mm_sign_epi16(_mm_min_epi16(size, _mm_set1_epi16(48)), (__m128i)logs);
}
TARGET_AVX2 LOOP int32_t dot_avx2(Shorts a, Shorts b) {
    __m128i sums = _mm_madd_epi16((__m128i)a, (__m128i)b);
    sums = _mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0x4E));
    return _mm_cvtsi128_si32(_mm_add_epi32(sums, _mm_shuffle_epi32(sums, 0xB1)));
}
TARGET_AVX2 LOOP Shorts shorten_avx2(const EightInts *wide) {
    const __m256i whole = (__m256i)*wide;
    return (Shorts)_mm_packs_epi32(_mm256_castsi256_si128(whole),
                                   _mm256_extracti128_si256(whole, 1));
}
TARGET_AVX2 LOOP void take_logs_avx2(EightInts *values) {
    const __m256i sizes = _mm256_abs_epi32((__m256i)*values);
    *values = (EightInts)_mm256_min_epi32(sizes, _mm256_set1_epi32(MAX_MAGNITUDE)) + 2;
    *values = ((EightInts)_mm256_cvtepi32_ps((__m256i)*values) >> 20) - (128 << 3);
}
TARGET_AVX2 LOOP Unsigned pair_up_avx2(Shorts logs) {
    const __m128i order = _mm_setr_epi8(0, 2, 0, 2, 4, 6, 4, 6, 8, 10, 8, 10, 12, 14, 12, 14);
    return (Unsigned)_mm_shuffle_epi8((__m128i)logs, order);
}
#define take_logs_avx512 take_logs_avx2
#define pair_up_avx512 pair_up_avx2
#define sign_inputs_avx512 sign_inputs_avx2
#define dot_avx512 dot_avx2
#define shorten_avx512 shorten_avx2

typedef uint16_t Sixteen __attribute__((vector_size(32), may_alias));
#define NAMED(name) name##_avx2
#define TARGET TARGET_AVX2
#define UNITS 16
#define VECTOR Sixteen
TARGET LOOP Sixteen weigh_avx2(uint32_t pair, const int8_t *weights) {
    return (Sixteen)_mm256_maddubs_epi16(_mm256_set1_epi32((int)pair), *(const __m256i *)weights);
}
TARGET LOOP Four outputs_avx2(const Sixteen *hidden, const int16_t (*weights)[MAX_HIDDEN],
                              int count) {
    __m256i sums = _mm256_setzero_si256();
    UNROLLED for (int v = 0; v < count; v++) {
        const __m256i units = _mm256_max_epi16((__m256i)hidden[v], _mm256_setzero_si256());
        sums = _mm256_add_epi32(sums, ROTATED_SUM(256, units, weights));
    }
    return reduced(sums);
}
TARGET LOOP int find_class_avx2(const int16_t *starts, int point) {
    const __m256i at = _mm256_set1_epi16((int16_t)point), *rows = (const __m256i *)starts;
    const __m256i above =
        _mm256_packs_epi16(_mm256_cmpgt_epi16(rows[0], at), _mm256_cmpgt_epi16(rows[1], at));
    return CLASSES - 1 - __builtin_popcount((unsigned)_mm256_movemask_epi8(above));
}
#include "pass.h"

typedef uint16_t ThirtyTwo __attribute__((vector_size(64), may_alias));
#define NAMED(name) name##_avx512
#define TARGET TARGET_AVX512
#define UNITS 32
#define VECTOR ThirtyTwo
TARGET LOOP ThirtyTwo weigh_avx512(uint32_t pair, const int8_t *weights) {
    return (ThirtyTwo)_mm512_maddubs_epi16(_mm512_set1_epi32((int)pair), *(const __m512i *)weights);
}
TARGET LOOP Four outputs_avx512(const ThirtyTwo *hidden, const int16_t (*weights)[MAX_HIDDEN],
                                int count) {
    __m512i sums = _mm512_setzero_si512();
    UNROLLED for (int v = 0; v < count; v++) {
        const __m512i units = _mm512_max_epi16((__m512i)hidden[v], _mm512_setzero_si512());
        sums = _mm512_add_epi32(sums, ROTATED_SUM(512, units, weights));
    }
    return reduced(
        _mm256_add_epi32(_mm512_castsi512_si256(sums), _mm512_extracti64x4_epi64(sums, 1)));
}
TARGET LOOP int find_class_avx512(const int16_t *starts, int point) {
    const __m512i at = _mm512_set1_epi16((int16_t)point);
    return __builtin_popcount(_mm512_cmple_epi16_mask(*(const __m512i *)starts, at)) - 1;
}
#include "pass.h"
#endif

static void run_pass(Pass *p, int mode) {
#if defined(__x86_64__)
    if (simd_level == SIMD_AVX512) return run_avx512(p, mode);
    if (simd_level == SIMD_AVX2) return run_avx2(p, mode);
#endif
    run_portable(p, mode);
}
