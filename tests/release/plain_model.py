"""The values of version 2, read as docs/format-model.md says. It imports nothing from spmp."""

from collections import defaultdict
from types import SimpleNamespace

import numpy as np

from tests.release.plain_decoder import NEXT, ROOT, D, clamp

SHAPES = {
    "W": (44, 64), "last": (2, 33, 64), "V": (5, 4, 64), "bias": (5, 4), "signs": (2, 4, 16),
    "starts": (512, 32),
}  # fmt: skip
SINE = [2**18 * n * (128 - n) // (81920 - 4 * n * (128 - n)) for n in range(128)]
SINE += [-value for value in SINE]


def load(name):
    numbers = iter(np.fromfile(ROOT / f"spmp_cli/bitstream/model/{name}.bin", "<i2").tolist())
    return SimpleNamespace(
        **{
            key: np.fromiter(numbers, np.int64, np.prod(shape)).reshape(shape)
            for key, shape in SHAPES.items()
        }
    )


NETWORKS = load("atoms"), load("basis")


def log(v):
    m = min(abs(v), 2**22) + 2
    t = m.bit_length() - 1
    return 8 * (t - 2) + ((m << 3) >> t)


def sign(v):
    return (v > 0) - (v < 0)


def seen(value):
    return 64 * clamp(value, -(2**16), 2**16)


def wrap(v, width):
    return (v + 2 ** (width - 1)) % 2**width - 2 ** (width - 1)


def chance(z):
    return 2**46 // (2**30 + D[z]) if z >= 0 else 65536 - chance(-z)


def scaled(v, d, factor=1, divisor=1):
    return (v * ((D[d % 32] >> 10) * factor // divisor)) >> (20 + (d >> 5))


def brought(H, past, count, d):
    stride, result = max((past.count << 16) // count, 1), defaultdict(int)
    share = (count, past.count) if stride > 2**16 else (1, 1)
    for i in range(count):
        low = (i * stride) >> 16
        high = max(((i + 1) * stride) >> 16, low + 1)
        result[i] = min(scaled(sum(H[low:high]), d, *share), 2**22)
    return result


def continued(past, block, count, n, d):
    d = clamp(d + 2 * (log(2 * past.block.L) - log(2 * block.L)), -400, 400)
    gap = block.start - block.lead - (past.block.start - past.block.lead)
    turn, A = ((gap % past.count) << 32) // past.count, defaultdict(int)
    for u, x in enumerate(past.x):
        if x:
            h = (u + 1) // 2
            at = 2 * ((h * ((count << 16) // past.count) + 2**15) >> 16)
            phase = ((h * turn + 2**23) >> 24) - 64 * (u & 1)
            size = clamp(scaled(x, d), -(2**22), 2**22)
            A[at] = seen((A[at] + ((size * SINE[(phase + 64) % 256]) >> 14)) >> 6)
            A[at - 1] = seen((A[at - 1] - ((size * SINE[phase % 256]) >> 14)) >> 6)
    C = []
    for k in (1, 2, 3, 4):
        up, down = defaultdict(int), defaultdict(int)
        for u in range(n + 64):
            up[u] = up[u - 2] - (up[u - 2] >> k) + A[u]
        for u in reversed(range(n + 64)):
            down[u] = down[u + 2] - (down[u + 2] >> k) + A[u]
        C.append([up[u - 2] + A[u] + down[u + 2] for u in range(n)])
    return C


def take(bits, start, width):
    bits.offset, bits.range = bits.offset - start, width
    bits.refill()


def uniform(bits, w):
    unit = bits.range >> w
    value = bits.offset // unit % 2**w
    take(bits, value * unit, unit)
    return value


def read_size(bits, starts):
    unit = bits.range >> 15
    c = max(c for c in range(32) if starts[c] <= min(bits.offset // unit, 32767))
    take(bits, starts[c] * unit, ([*starts, 32768][c + 1] - starts[c]) * unit)
    if c < 7:
        return c, c + 1
    if c == 31:
        return c, 2**15 + (uniform(bits, 15) << 15) + uniform(bits, 15)
    return c, ((3 - c % 2) << (c - 3) // 2) + uniform(bits, (c - 3) // 2)


def total(array, first, last):
    return sum(abs(array[i]) for i in range(first, last + 1))


def read_values(bits, header, channel, block, step, trellis, count, n, partner):
    """`channel` has the `past` and the `learnt` weights. Returns the values and their `x`."""
    basis, phased, past = header.method == 3, header.dictionary in (0, 3), channel.past
    net, X = NETWORKS[basis], defaultdict(int, enumerate(partner))
    P, older, C, before = defaultdict(int), defaultdict(int), None, log(2 * count)
    if past:
        d, before = clamp(step - past.step, -400, 400), log(2 * past.count)
        P, older = (brought(H, past, count, d) for H in ([*map(abs, past.x)], past.older))
        if phased and past.block.start + past.block.length == block.start:
            C = continued(past, block, count, n, d)
    own = log(2 * count)
    fixed = [own, 32 * bool(past), max(own - before, 0), max(before - own, 0)]
    fixed += [32 * trellis if basis else 2 * log(2 * count // block.length)]
    fixed += [32 * bool(partner), 32 * phased, 32 * bool(C)]
    M, S, x, values = [[0] * 4, [0] * 4], [[0] * 4, [0] * 4], defaultdict(int), []
    state, earlier = 0, [0] * 8
    for i in range(n):
        p, q = i & 1, state & 1
        R = [S[p][k] - C[k][i] if C and not basis else 0 for k in range(4)]
        features = [P[i + j] for j in range(-2, 4)] + [older[i], older[i - 1] + older[i + 1]]
        features += [total(P, i - 8, i - 1), total(P, i + 1, i + 8)]
        features += [total(P, i - 32, i - 1), total(P, i + 1, i + 32), 2 * i, 8 * (n - 1 - i)]
        features += [X[i + j] for j in range(-1, 3)]
        features += [total(X, i - 16, i - 1), total(X, i + 1, i + 16), *M[p], *R, *earlier]
        earlier, m = M[p] + R, min(abs(x[i - 1]), 2**22 - 1)
        row = 2 * m.bit_length() - 15 + (m >> (m.bit_length() - 2)) if m else 0
        hidden = wrap([*map(log, features), *fixed] @ net.W + net.last[p, row], 16).clip(0)
        outputs = wrap(net.V @ hidden + (net.bias << 11), 32).tolist()
        out, value = outputs[trellis + q if basis else p], 0
        size = bits.bit(chance(clamp(out[0] >> 14, -480, 480)))
        if size:
            table = 8 * clamp(out[1] >> 17, 0, 63) + clamp(out[2] >> 19, 0, 7)
            c, size = read_size(bits, net.starts[table].tolist())
            least = log(seen(2 * size - q)) - 24
            around = [x[i - j] for j in range(1, 5)] + [X[i + j] for j in range(-1, 3)]
            inputs = np.array(
                [sign(v) * clamp(log(v) - least, 0, 48) for v in around + [0] * 4 + R]
            )
            gains = [clamp(gain >> 6, -32768, 32767) for gain in outputs[3 + p]] + [0] * 12
            terms = inputs * wrap(net.signs[p, min(c, 3)] + channel.learnt[p] + gains, 16)
            lean = terms[:8].sum() + (terms[8:].sum() >> 6) * clamp(out[3] >> 13, 0, 511)
            odds = chance(clamp(int(lean) >> 12, -240, 240))
            positive, r = bits.bit(odds), 5 if basis else 7
            channel.learnt[p] += (
                inputs * ((65536 * positive - odds + 64) >> 7) + 2 ** (r - 1)
            ) >> r
            value = (2 * size - q) * (2 * positive - 1)
        values.append(value)
        x[i] = seen(value)
        M[p] = [v - (v >> k) + abs(x[i]) for v, k in zip(M[p], (0, 1, 3, 5), strict=True)]
        S[p] = [v - (v >> k) + x[i] for v, k in zip(S[p], (1, 2, 3, 4), strict=True)]
        state = NEXT[state][size & 1] if trellis else 0
    means = [(3 * older[i] + abs(x[i])) >> 2 if past else abs(x[i]) for i in range(count)]
    channel.past = SimpleNamespace(
        x=[x[i] for i in range(n)], older=means, count=count, step=step, block=block
    )
    return values, channel.past.x
