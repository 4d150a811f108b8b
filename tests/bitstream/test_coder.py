import numpy as np
import pytest

from spmp_cli import FormatError
from spmp_cli.bitstream._coder import RangeDecoder, RangeEncoder
from spmp_cli.bitstream.model._values import Forecast, new_sign_weights
from spmp_cli.bitstream.model.weights import model_for
from spmp_cli.bitstream.structure import Extent
from tests.release.plain_decoder import Bits


@pytest.mark.parametrize("seed", range(40))
def test_both_decoders_read_what_was_written(seed):
    random, encoder = np.random.default_rng(seed), RangeEncoder()
    numbers = (random.laplace(size=seed * 5) * 10 ** random.uniform(0, 7)).astype(int).tolist()
    for number in numbers:
        encoder.signed("n", number, 2)
        encoder.raw(number % 8, 3)
        encoder.flag("f", number > 0)
    payload = encoder.finish()
    for decoder in (RangeDecoder(payload), Bits(payload)):
        read = [(decoder.signed("n", 2), decoder.raw(3), decoder.flag("f")) for _ in numbers]
        assert read == [(number, number % 8, number > 0) for number in numbers]


def test_flags_cost_little_more_than_their_entropy():
    encoder = RangeEncoder()
    for bit in np.random.default_rng(1).random(50000) < 0.1:
        encoder.flag("f", bit)
    assert len(encoder.finish()) * 8 / 50000 == pytest.approx(0.469, rel=0.03)


def test_reading_past_the_end_is_an_error():
    with pytest.raises(FormatError, match="ends early"):
        RangeDecoder(b"ab").raw(64)


@pytest.mark.parametrize("scale", [0.2, 3, 1e4, 1e7])
def test_levels_of_any_size_survive_and_are_priced_fairly(scale):
    values = 2 * np.rint(np.random.default_rng(2).laplace(size=600) * scale).astype(np.int32)
    values[-1] = 2
    view = Forecast(model_for(True), Extent(0, 512), 1024, 600, 0, False, True, None, None)
    view.write(encoder := RangeEncoder(), values, new_sign_weights())
    payload = encoder.finish()
    assert np.array_equal(view.read(RangeDecoder(payload), new_sign_weights()), values)
    # The price takes one bit for a sign, where the coder expects those of music.
    assert view.price(values)[1] == pytest.approx(8 * len(payload), rel=0.15)


def test_gaps_and_floats_are_their_numbers_and_raw_bits():
    places, values = np.int32([0, 1, 7, 4000]), np.array([0.5, -1e300, -0.0, np.pi])
    at_once, singly = RangeEncoder(), RangeEncoder()
    at_once.gaps_and_floats("gap", places, values)
    for gap, bits in zip(np.diff(places, prepend=-1) - 1, values.view(np.uint64), strict=True):
        singly.number("gap", int(gap))
        singly.raw(int(bits), 64)
    assert at_once.finish() == singly.finish()
