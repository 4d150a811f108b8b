#include "spmp_steps.h"

int OWN(step_by_ends)(float *correlation, const float *ends, int stride, int count, int own,
                      float amount) {
#define ROW(name) (ends + (name) * stride)
    const int is_sine = ROW(P_START)[own] != 0;
    const float *starts = is_sine ? ROW(Q_START) : ROW(P_START);
    const float start = amount * (is_sine ? -ROW(P_START)[own] : ROW(Q_START)[own]);
    const float p = amount * ROW(P_END)[own], q = amount * ROW(Q_END)[own];
    const float high = ROW(X_HIGH)[own], low = ROW(X_LOW)[own];
    Lanes best = {0}, places = {0};
    for (int i = 0; i < count; i += LANES) {
        const Lanes above = (p * AT(ROW(Q_END) + i) - q * AT(ROW(P_END) + i)) + start * AT(starts + i);
        const Lanes below = (high - AT(ROW(X_HIGH) + i)) + (low - AT(ROW(X_LOW) + i));
        const Lanes left = AT(correlation + i) - (Lanes)((Ints)(above / below) & (below != 0));
        const Lanes size = (Lanes)((Ints)left & INT32_MAX);
        AT(correlation + i) = left;
        places = either(size > best, (Lanes)((Ints){0} + i), places);
        best = larger(best, size);
    }
#undef ROW
    const Ints positions = (Ints)places + counting_from(0);
    int first = INT32_MAX;
    for (uint32_t tied = lane_bits(best == largest_lane(best)); tied; tied &= tied - 1) {
        const int position = positions[__builtin_ctz(tied)];
        first = position < first ? position : first;
    }
    return first < count ? first : 0;
}
