/* A bundle's interleaved integers, each predicted from those before it.
 *
 * An error's rank is split at a bit that follows its usual size. The top part is a symbol with
 * counted frequencies, and the rest is raw. docs/format.md defines every quantity here.
 */
#include "coder.h"

#define MAX_ORDER 64
#define SYMBOLS 20 /* the last is an escape */
#define SHARE_BITS 15
/* Contexts go by quarters of an octave of the usual rank. Above so many, a bit is split off. */
#define FINE_CONTEXTS 36
#define CONTEXTS (2 * FINE_CONTEXTS + 4)
/* The usual rank is the mean of two averages, in 2^-16, that forget at these rates. */
#define QUICK 4
#define SLOW 7
#define MOST_LAG 4 /* the slow one over the quick one, so that one click is soon forgotten */
#define LONGEST_WAIT 256 /* symbols between two renewals of a table */
#define MOST_COUNTED 32768

typedef struct {
    uint32_t counts[SYMBOLS], seen, due;
    int16_t starts[32]; /* the unused ones are above any point */
} Table;

typedef struct {
    Table tables[CONTEXTS];
    uint64_t quick[2], slow[2];
    int forgets; /* whether the slow average follows the quick one down, as from version 4 */
} Statistics;

typedef struct {
    int32_t taps[2][MAX_ORDER]; /* the last is for the value just before */
    int orders[2], shifts[2], channels;
} Predictor;

LOOP void renew(Table *t) {
    uint64_t total = 0, sum = 0;
    for (int s = 0; s < SYMBOLS; s++) total += t->counts[s];
    for (int s = 0; s < SYMBOLS; sum += t->counts[s++])
        t->starts[s] = (int16_t)(s + sum * ((1 << SHARE_BITS) - 1 - SYMBOLS) / total);
    for (int s = 0; s < SYMBOLS && total > MOST_COUNTED; s++) t->counts[s] /= 2;
    t->due = t->seen + (t->seen / 2 < LONGEST_WAIT ? t->seen / 2 + 1 : LONGEST_WAIT);
}

static void start_statistics(Statistics *s, int forgets) {
    memset(s, 0, sizeof *s);
    s->forgets = forgets;
    for (Table *t = s->tables; t < s->tables + CONTEXTS; t++) {
        for (int i = 0; i < 32; i++) t->starts[i] = INT16_MAX;
        for (int i = 0; i < SYMBOLS; i++) t->counts[i] = 8 >> i / 4;
        renew(t);
    }
}

/* What is expected of one value. */
typedef struct {
    uint32_t nearest;
    int downward, split; /* whether the second nearest lies below; and the raw bits */
    Table *table;
} Expectation;

LOOP Expectation expect(Statistics *s, const Predictor *p, int channel, const int32_t *next) {
    const int order = (p->orders[channel] + 7) & ~7, shift = p->shifts[channel];
    const int32_t *taps = p->taps[channel] + MAX_ORDER - order, *past = next - order;
    int64_t sum = 0;
    for (int i = 0; i < order; i++) sum += (int64_t)taps[i] * past[i];
    const int64_t eighths = (sum * 8 >> shift) + 4;
    const int place = eighths & 7, undecided = place < 2 || place > 5;

    const uint64_t usual = ((s->quick[channel] + s->slow[channel]) >> 11) + 1;
    const int top = 63 - __builtin_clzll(usual), quarters = 4 * top + (int)(usual << 2 >> top & 3);
    const int split = quarters < FINE_CONTEXTS ? 0 : (quarters - FINE_CONTEXTS) / 4 + 1;
    const int context = split ? 2 * FINE_CONTEXTS + quarters % 4 : 2 * quarters + undecided;
    return (Expectation){(uint32_t)(eighths >> 3), place < 4, split, s->tables + context};
}

LOOP uint32_t share_of(const Table *t, int symbol) {
    return (uint32_t)(t->starts[symbol + 1] - t->starts[symbol]);
}

LOOP void learn(Statistics *s, int channel, Table *t, int symbol, uint32_t rank) {
    s->quick[channel] += ((uint64_t)rank << (16 - QUICK)) - (s->quick[channel] >> QUICK);
    s->slow[channel] += ((uint64_t)rank << (16 - SLOW)) - (s->slow[channel] >> SLOW);
    const uint64_t most = MOST_LAG * s->quick[channel] + (1 << 16);
    if (s->forgets && s->slow[channel] > most) s->slow[channel] = most;
    t->counts[symbol] += 4;
    if (++t->seen == t->due) renew(t);
}

LOOP void put_wide(Writer *w, uint32_t value, int width) {
    if (width > 16) put_uniform(w, value >> 16, width - 16), width = 16;
    if (width) put_uniform(w, value & ((1u << width) - 1), width);
}

LOOP uint32_t get_wide(Reader *r, int width) {
    const uint32_t high = width > 16 ? get_uniform(r, width - 16) << 16 : 0;
    return width ? high | get_uniform(r, width > 16 ? 16 : width) : 0;
}

/* `values` has MAX_ORDER earlier ones before it, and `count` is of whole frames. */
LOOP void put_predicted_body(Writer *writer, Statistics *s, const Predictor *p,
                             const int32_t *values, int count) {
    Writer w = *writer;
    for (int i = 0; i < count; i++) {
        const int channel = i & (p->channels - 1);
        const Expectation e = expect(s, p, channel, values + i);
        const uint32_t above = (uint32_t)values[i] - e.nearest, away = e.downward ? above : -above;
        const uint32_t rank = away << 1 ^ -(away >> 31), high = rank >> e.split;
        const int symbol = high < SYMBOLS - 1 ? (int)high : SYMBOLS - 1;
        const uint32_t unit = w.range >> SHARE_BITS;
        put_range(&w, (uint32_t)e.table->starts[symbol] * unit, share_of(e.table, symbol) * unit);
        if (symbol < SYMBOLS - 1) {
            put_wide(&w, rank & ((1u << e.split) - 1), e.split);
        } else {
            const int width = 31 - __builtin_clz(rank);
            put_uniform(&w, (uint32_t)width, 5), put_wide(&w, rank - (1u << width), width);
        }
        learn(s, channel, e.table, symbol, rank);
    }
    *writer = w;
}
VECTOR_KERNEL(void, put_predicted,
              (Writer * w, Statistics *s, const Predictor *p, const int32_t *v, int n),
              (w, s, p, v, n))

LOOP void get_predicted_body(Reader *reader, Statistics *s, const Predictor *p, int32_t *values,
                             int count) {
    Reader r = *reader;
    for (int i = 0; i < count; i++) {
        const int channel = i & (p->channels - 1);
        const Expectation e = expect(s, p, channel, values + i);
        const uint32_t unit = r.range >> SHARE_BITS, quotient = r.offset / unit;
        const int16_t point = (int16_t)(quotient < INT16_MAX ? quotient : INT16_MAX - 1);
        int16_t symbol = -1;
        _Pragma("GCC unroll 1") for (int k = 0; k < 32; k++) symbol += e.table->starts[k] <= point;
        get_range(&r, (uint32_t)e.table->starts[symbol] * unit, share_of(e.table, symbol) * unit);
        uint32_t rank;
        if (symbol < SYMBOLS - 1) {
            rank = (uint32_t)symbol << e.split | get_wide(&r, e.split);
        } else {
            const int width = (int)get_uniform(&r, 5);
            rank = (1u << width) + get_wide(&r, width);
        }
        const uint32_t away = rank >> 1 ^ -(rank & 1);
        values[i] = (int32_t)(e.nearest + (e.downward ? away : -away));
        learn(s, channel, e.table, symbol, rank);
    }
    *reader = r;
}
VECTOR_KERNEL(void, get_predicted,
              (Reader * r, Statistics *s, const Predictor *p, int32_t *v, int n), (r, s, p, v, n))
