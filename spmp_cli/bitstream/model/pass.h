/* One pass over a channel's values in a block. values.h includes this for each instruction set.
 *
 * Decoding is a chain from each value to the next, so only one table row depends on the value just
 * before. All else in the hidden layer is a position behind, and is ready in time.
 */
#ifndef SPMP_PASS_H
#define SPMP_PASS_H

/* When pricing, the model is told that the values end this much later, since their end may move. */
#define UNSURE_END 32
/* A neighbour's size sways a sign from this far under the value's own, in eighths of an octave. */
#define SIGN_REACH 24
/* How slowly the signs' weights learn. */
#define ATOMS_PATIENCE 7
#define BASIS_PATIENCE 5

LOOP int table_of(Four outputs) {
    return clamp(outputs[SCALE] >> 17, 0, SCALES - 1) * SHAPES +
           clamp(outputs[SHAPE] >> 19, 0, SHAPES - 1);
}

LOOP float size_cost(const Pass *p, int table, uint32_t size) {
    return p->class_costs[table * CLASSES + class_of(size)];
}

/* Three rows for each quantiser: the bits for a zero, and those for a level as a + b * level. */
LOOP void price_levels(const Pass *p, int i, int quantiser, Four outputs, uint32_t halves) {
    const int logit = clamp(outputs[NONZERO] >> 14, -MAX_LOGIT, MAX_LOGIT),
              table = table_of(outputs);
    const uint32_t near = halves < 2 ? 1 : (halves + quantiser) >> 1;
    const float own = size_cost(p, table, near), slope = size_cost(p, table, near + 1) - own;
    const size_t extent = p->forecast->extent;
    float *rows = p->prices + 3 * quantiser * extent + i;
    rows[0] = p->bit_costs[-logit], rows[2 * extent] = slope;
    rows[extent] = p->bit_costs[logit] + 1 + own - slope * (float)near;
}

#endif

TARGET LOOP void NAMED(pass)(Pass *p, const int mode, const int atoms) {
    const int vectors = (atoms ? MAX_HIDDEN : MAX_HIDDEN / 2) / UNITS;
    const Network *net = p->network;
    const Forecast *f = p->forecast;
    const int extent = f->extent, trellis = !atoms && p->trellis, stereo = f->partner != NULL;
    const EightInts decay = {0, 1, 3, 5, 1, 2, 3, 4}, has_sign = {0, 0, 0, 0, -1, -1, -1, -1};
    Reader reader = mode == READ ? *p->reader : (Reader){0};
    Writer writer = mode == WRITE ? *p->writer : (Writer){0};
    Tile tile;
    VECTOR base[MAX_HIDDEN / UNITS] = {0};
    EightInts sums = {0}, other_sums = {0};
    ALIGNED uint32_t state_pairs[2][4] = {{0}};
    uint64_t recent = 0; /* the signed logarithms of the last four values */
    int state = 0, last_row = 0;
    float bits = 0;
#define ADD(to, pair, row) \
    UNROLLED for (int v = 0; v < vectors; v++) to[v] += \
        NAMED(weigh)(pair, net->weights[row][UNITS * v])
    for (int k = 0; k < BLOCK_PAIRS; k++)
        ADD(base, paired(f->block_features[2 * k], f->block_features[2 * k + 1]),
            PAIRS - BLOCK_PAIRS + k);
    for (int start = 0; start < extent; start += TILE) {
        const int count = extent - start < TILE ? extent - start : TILE;
        fill_tile(f, start, (count + 15) & ~15, extent + (mode == PRICE) * UNSURE_END, &tile);
        for (int j = 0, i = start; j < count; j++, i++) {
            const int parity = i & 1, quantiser = state & 1;

            /* The running sums of this parity, and what is left of the phases that continue. */
            EightInts left = sums;
            if (atoms && f->continuity) {
                const Four own = f->continuity[i];
                left -= (EightInts){0, 0, 0, 0, own[0], own[1], own[2], own[3]};
            } else if (atoms) {
                left &= ~has_sign;
            }
            const EightInts negative = atoms ? left >> 31 : (EightInts){0};
            EightInts logs = left;
            NAMED(take_logs)(&logs);
            *(Unsigned *)state_pairs[parity] = NAMED(pair_up)(NAMED(shorten)(&logs));

            VECTOR hidden[MAX_HIDDEN / UNITS], late[MAX_HIDDEN / UNITS];
            UNROLLED for (int v = 0; v < vectors; v++) hidden[v] = base[v], late[v] = (VECTOR){0};
            const uint32_t side[SIDE_PAIRS] = {
                tile.previous[j], tile.previous[j + 2], tile.previous[j + 4], tile.older[j],
                tile.near[j], tile.far[j], tile.place[j], stereo ? tile.partner[j] : 0,
                stereo ? tile.partner[j + 2] : 0, stereo ? tile.partner_near[j] : 0};
            UNROLLED for (int k = 0; k < 7; k++) ADD(hidden, side[k], k);
            if (stereo) UNROLLED for (int k = 7; k < SIDE_PAIRS; k++) ADD(hidden, side[k], k);
            __asm__("" : "+m"(state_pairs)); /* broadcasts are cheapest from memory */
            UNROLLED for (int k = 0; k < 2 + 2 * atoms; k++) {
                ADD(hidden, state_pairs[!parity][k], SIDE_PAIRS + 4 + k);
                ADD(late, state_pairs[parity][k], SIDE_PAIRS + k);
            }
            UNROLLED for (int v = 0; v < vectors; v++)
                hidden[v] += late[v] + ((const VECTOR *)net->last[parity][last_row])[v];
#define OUTPUTS(set) \
    (Four)((Unsigned)NAMED(outputs)(hidden, net->outputs[set], vectors) + \
           *(const Unsigned *)net->output_biases[set])
            const int set = atoms ? parity : mode == PRICE ? 1 : trellis + quantiser;
            const Four outputs = OUTPUTS(set);
            const int logit = clamp(outputs[NONZERO] >> 14, -MAX_LOGIT, MAX_LOGIT);

            int32_t value = mode == READ || (mode == PRICE && i >= p->known) ? 0 : p->values[i];
            uint32_t size = ((uint32_t)abs(value) + quantiser) >> 1;
            if (mode == PRICE && atoms) {
                const int table = table_of(outputs);
                p->prices[i] = 1 - logit / 32.f + size_cost(p, table, 1);
                p->prices[extent + i] =
                    size_cost(p, table, size < 2 ? 2 : size) - size_cost(p, table, 1);
                bits += value          ? p->bit_costs[logit] + 1 + size_cost(p, table, size)
                        : i < p->known ? p->bit_costs[-logit]
                                       : 0;
            } else if (mode == PRICE) {
                price_levels(p, i, 0, outputs, (uint32_t)abs(value));
                price_levels(p, i, 1, OUTPUTS(2), (uint32_t)abs(value));
            }
            int16_t *trace = mode == TRACE ? p->trace + (size_t)TRACED * i : NULL;
            for (int k = 0; mode == TRACE && k < PAIRS; k++) {
                const int s = k - SIDE_PAIRS, b = 2 * (s - STATE_PAIRS);
                const uint32_t pair = s < 0 ? side[k]
                                      : b >= 0
                                          ? paired(f->block_features[b], f->block_features[b + 1])
                                      : atoms || s % 4 < 2 ? state_pairs[parity ^ s / 4][s % 4]
                                                           : 0;
                *trace++ = pair & 255, *trace++ = (int16_t)(pair >> 24);
            }
            if (mode == TRACE)
                *trace++ = (int16_t)parity, *trace++ = (int16_t)last_row, *trace++ = (int16_t)set;

            int nonzero = value != 0;
            if (mode == WRITE) put_bit(&writer, nonzero, p->chances[logit]);
            if (mode == READ) {
                const uint32_t split = (uint32_t)((uint64_t)reader.range * p->chances[logit] >> 16);
                if ((nonzero = reader.offset < split)) get_range(&reader, 0, split);
                else get_range(&reader, split, reader.range - split);
            }
            int32_t own_log = 0;
            if (mode != PRICE && nonzero) {
                const int16_t *starts = net->starts[table_of(outputs)];
                const uint32_t unit = (mode == READ ? reader.range : writer.range) >> 15;
                const uint32_t point = mode == READ ? reader.offset / unit : 0;
                const int size_class =
                    mode == READ ? NAMED(find_class)(starts, point < 32767 ? (int)point : 32767)
                                 : class_of(size);
                const uint32_t low = (uint32_t)starts[size_class];
                const uint32_t share = ((uint32_t)starts[(size_class + 1) % CLASSES] - low) & 32767;
                if (mode == WRITE) put_range(&writer, low * unit, share * unit);
                if (mode == READ)
                    get_range(&reader, low * unit, share * unit), size = size_class + 1;
                if (size_class >= 7) {
                    const int escape = size_class == CLASSES - 1;
                    const int width = escape ? ESCAPE_WIDTH : class_width(size_class);
                    uint32_t rest = size - class_start(size_class);
                    if (mode == WRITE && escape) put_uniform(&writer, rest >> width, width);
                    if (mode == WRITE) put_uniform(&writer, rest & ((1u << width) - 1), width);
                    if (mode == READ) {
                        rest = escape ? get_uniform(&reader, width) << width : 0;
                        size = class_start(size_class) + rest + get_uniform(&reader, width);
                        if (size >= MAX_LEVEL) p->failed = 1, size = 1;
                    }
                }
                const int32_t halves = 2 * (int32_t)size - quantiser;
                if (mode == WRITE && (halves != abs(value) || size >= MAX_LEVEL)) p->failed = 1;
                own_log = rough_log(seen(halves));

                /* The sign: a weighted sum of the neighbours' signs, whose weights learn. */
                const int16_t least = (int16_t)(own_log - SIGN_REACH);
                const Shorts *fixed =
                    (const Shorts *)net->signs[parity][size_class < 3 ? size_class : 3];
                Shorts *learnt = p->learnt + 2 * parity, inputs[2] = {{0}, {0}};
                uint64_t beside = 0;
                if (stereo) memcpy(&beside, tile.partner_signed + j, sizeof beside);
                inputs[0] = NAMED(sign_inputs)((Shorts)(Halves){recent, beside}, least);
                const Four gains = OUTPUTS(SIGN_SETS + parity) >> 6;
                EightInts wide = {gains[0], gains[1], gains[2], gains[3]};
                const Wrapping weights = (Wrapping)NAMED(shorten)(&wide) + (Wrapping)fixed[0];
                int32_t lean = NAMED(dot)(inputs[0], (Shorts)(weights + (Wrapping)learnt[0]));
                if (atoms) {
                    const EightInts signed_logs = ((logs ^ negative) - negative) & has_sign;
                    inputs[1] = NAMED(sign_inputs)(NAMED(shorten)(&signed_logs), least);
                    const int32_t phases =
                        NAMED(dot)(inputs[1], (Shorts)((Wrapping)fixed[1] + (Wrapping)learnt[1]));
                    lean += (phases >> 6) * clamp(outputs[TRUST] >> 13, 0, 511);
                }
                const uint32_t chance =
                    p->chances[clamp(lean >> 12, -MAX_LOGIT / 2, MAX_LOGIT / 2)];
                const int positive = mode == READ ? get_bit(&reader, chance) : value > 0;
                if (mode == WRITE) put_bit(&writer, positive, chance);
                const int16_t surprise = (int16_t)(((positive << 16) - (int32_t)chance + 64) >> 7);
                const int rate = atoms ? ATOMS_PATIENCE : BASIS_PATIENCE;
                UNROLLED for (int half = 0; half <= atoms; half++) {
                    const Shorts lesson = inputs[half] * surprise + (int16_t)(1 << rate >> 1);
                    learnt[half] = (Shorts)((Wrapping)learnt[half] + (Wrapping)(lesson >> rate));
                }
                value = positive ? halves : -halves, own_log = positive ? own_log : -own_log;
                if (mode == TRACE) {
                    trace[0] = (int16_t)(size_class + 1), trace[1] = (int16_t)positive;
                    memcpy(trace + 3, inputs, sizeof inputs);
                }
            }
            if (mode == READ) p->values[i] = value;

            const int32_t x = seen(value), magnitude = abs(x);
            const EightInts added =
                atoms ? (has_sign & x) | (~has_sign & magnitude) : (EightInts){0} + magnitude;
            const EightInts next = sums - (sums >> decay) + added;
            sums = other_sums, other_sums = next;
            recent = recent << 16 | (uint16_t)own_log;
            last_row =
                value ? (float_bits((float)(magnitude - (magnitude == MAX_MAGNITUDE))) >> 22) - 265
                      : 0;
            if (trellis && mode != PRICE) state = next_state(state, size);
        }
        p->bits += bits, bits = 0;
    }
    if (mode == READ) *p->reader = reader;
    if (mode == WRITE) *p->writer = writer;
#undef ADD
#undef OUTPUTS
}

TARGET static void NAMED(run)(Pass *p, int mode) {
    if (mode == READ) p->atoms ? NAMED(pass)(p, READ, 1) : NAMED(pass)(p, READ, 0);
    if (mode == WRITE) p->atoms ? NAMED(pass)(p, WRITE, 1) : NAMED(pass)(p, WRITE, 0);
    if (mode == PRICE) p->atoms ? NAMED(pass)(p, PRICE, 1) : NAMED(pass)(p, PRICE, 0);
    if (mode == TRACE) p->atoms ? NAMED(pass)(p, TRACE, 1) : NAMED(pass)(p, TRACE, 0);
}

#undef NAMED
#undef TARGET
#undef UNITS
#undef VECTOR
