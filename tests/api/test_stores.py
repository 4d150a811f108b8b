import json
import pickle
from pathlib import Path

import numcodecs
import numpy as np
import pytest

from spmp_cli import AudioError, FormatError, SettingsError, SpmpWarning, encode, info
from spmp_cli.stores.chunks import ChunkCoder
from tests.release.make_files import FOLDER
from tests.signals import music, pcm16, snr

zarr = pytest.importorskip("zarr", "3.1")
pytestmark = pytest.mark.filterwarnings("error::spmp_cli.SpmpWarning")

SERIALIZER = {"name": "spmp", "configuration": {"snr_db": 30, "sample_rate": 8000}}


def typed(samples, dtype):
    if dtype == "uint8":
        return np.rint(samples * 128 + 128).astype(dtype)
    return (samples * {"int16": 2**15, "int32": 2**31}.get(dtype, 1)).astype(dtype)


def array(samples, chunks, **options):
    options = {"serializer": SERIALIZER, "compressors": None} | options
    return zarr.create_array(
        "a.zarr", shape=samples.shape, dtype=samples.dtype, chunks=chunks, **options
    )


@pytest.mark.parametrize("dtype", ["uint8", "int16", "int32", "float32", "float64", ">i2"])
@pytest.mark.parametrize("chunks", [(4000,), (4000, 1), (4000, 3)])
def test_an_array_comes_back_at_the_target(dtype, chunks):
    samples = typed(music(9000, 3), np.dtype(dtype).name).astype(dtype)
    samples = samples if len(chunks) == 2 else samples[:, 0]
    zero = 128 * (dtype == "uint8")
    array(samples, chunks, fill_value=zero)[:] = samples
    decoded = zarr.open_array("a.zarr")[:]
    assert 30 <= snr(samples - float(zero), decoded - float(zero)) < 45
    assert json.loads(Path("a.zarr/zarr.json").read_text())["codecs"] == [SERIALIZER]
    facts = info(Path("a.zarr/c/1") / ("0" * (len(chunks) - 1)))
    assert (facts.frames, facts.sample_rate, facts.method) == (4000, 8000, "banded")


def test_shards_pickles_and_partial_writes():
    samples = pcm16(music(8000, 2))
    stored = pickle.loads(pickle.dumps(array(samples, (2000, 2), shards=(4000, 2))))
    stored[:] = samples
    with pytest.warns(SpmpWarning, match="whole and once"):
        stored[500:900] = samples[500:900]
    assert snr(samples / 1.0, stored[:] / 1.0) > 25


def test_the_codec_of_numcodecs():
    codec, samples = numcodecs.get_codec({"id": "spmp", "snr_db": 30}), pcm16(music(5000, 2))
    assert numcodecs.get_codec(codec.get_config()) == codec
    decoded = codec.decode(codec.encode(samples), out=np.empty_like(samples))
    assert 30 <= snr(samples / 1.0, decoded / 1.0) < 33
    array(samples, (5000, 2), serializer="auto", compressors=codec, zarr_format=2)[:] = samples
    np.testing.assert_array_equal(zarr.open_array("a.zarr")[:], decoded)
    for wrong in (np.asfortranarray(samples), samples.astype(">i2"), samples.astype("i8")):
        with pytest.raises(SettingsError):
            codec.encode(wrong)
    with pytest.raises(TypeError, match="array of samples"):
        codec.encode(b"text")


@pytest.mark.parametrize(
    ("samples", "options", "expected"),
    [
        (np.zeros((9, 2, 2)), {}, "frames, channels"),
        (np.zeros(9, "u2"), {}, "not uint16"),
        (np.zeros(9), {"serializer": {"name": "spmp", "configuration": {"snr": 9}}}, "snr_db"),
    ],
)
def test_an_array_that_cannot_be_coded_is_refused_at_once(samples, options, expected):
    with pytest.raises(SettingsError, match=expected):
        array(samples, samples.shape, **options)


def test_a_chunk_of_another_shape_is_refused():
    stored = array(samples := pcm16(music(100, 2)), (100, 2))
    stored[:] = samples
    Path("a.zarr/c/0/0").write_bytes(encode(samples.ravel(), 8000))
    with pytest.raises(FormatError, match="a chunk holds"):
        stored[:]


def of_format(zarr_format, **options):
    if zarr_format == 2:
        options |= {"serializer": "auto", "compressors": {"id": "spmp", "snr_db": 30}}
    return {"zarr_format": zarr_format, **options}


@pytest.mark.parametrize("zarr_format", [2, 3])
@pytest.mark.parametrize(
    ("dtype", "fill"), [("i2", 0), ("i2", -30000), ("f4", np.nan), ("f8", 9e9)]
)
def test_the_last_chunk_meets_the_target_whatever_the_fill_value(zarr_format, dtype, fill):
    samples = np.rint(5000 + 50 * np.random.default_rng(0).normal(size=(3500, 3))).astype(dtype)
    stored = array(samples, (3000, 2), **of_format(zarr_format, fill_value=fill))
    stored[:] = samples
    for own, decoded in zip(samples[3000:].T / 1.0, stored[3000:].T / 1.0, strict=True):
        assert snr(own - own.mean(), decoded - own.mean()) >= 29.9
    stored.resize((4000, 3))
    np.testing.assert_array_equal(stored[3500:], np.full((500, 3), fill, dtype))


@pytest.mark.parametrize("zarr_format", [2, 3])
def test_xarray_writes_floats_without_special_settings(zarr_format):
    xarray, samples = pytest.importorskip("xarray"), music(9000, 2).astype("f4")
    codec = {"serializer": SERIALIZER, "compressors": None}
    if zarr_format == 2:
        codec = {"compressors": numcodecs.get_codec({"id": "spmp", "snr_db": 30})}
    options = {"zarr_format": zarr_format, "consolidated": False}
    encoding = {"sound": {"chunks": (4000, 2), **codec}}
    xarray.Dataset({"sound": (("t", "c"), samples)}).to_zarr("a.zarr", encoding=encoding, **options)
    assert (
        30 <= snr(samples, xarray.open_zarr("a.zarr", chunks=None, **options)["sound"].values) < 35
    )


def test_a_gap_among_the_samples_is_refused():
    samples = music(900)[:, 0]
    samples[400] = np.nan
    with pytest.raises(AudioError, match="non-finite"):
        array(samples, (1000,), fill_value=np.nan)[:] = samples


@pytest.mark.parametrize("zarr_format", [2, 3])
@pytest.mark.parametrize("part", [np.s_[:5], np.s_[:2000], np.s_[3000:], np.s_[:, 1]], ids=str)
def test_a_chunk_that_is_written_in_parts_gives_a_warning(zarr_format, part):
    samples = pcm16(music(4500, 2))[500:]
    stored, first = array(samples, (4000, 2), **of_format(zarr_format)), np.zeros((4000, 2), bool)
    stored[part], first[part] = samples[part], True
    with pytest.warns(SpmpWarning, match="whole and once"):
        stored.set_mask_selection(~first, samples[~first])
    stored[:]
    stored[:] = samples  # whole again, which is sound


@pytest.mark.filterwarnings("ignore:Numcodecs codecs")
@pytest.mark.parametrize("zarr_format", [2, 3])
def test_a_filter_before_the_codec_gives_a_warning(zarr_format):
    delta = numcodecs.Delta("i2")
    if zarr_format == 3:
        delta = {"name": "numcodecs.delta", "configuration": {"dtype": "i2"}}
    with pytest.warns(SpmpWarning, match="filter Delta comes before"):
        array(np.zeros(900, "i2"), (900,), **of_format(zarr_format, filters=[delta]))
    with pytest.warns(SpmpWarning, match="comes before"):
        zarr.open_array("a.zarr")


def test_a_rate_may_be_a_whole_float():
    codec = numcodecs.get_codec({"id": "spmp", "sample_rate": 30000.0})
    assert info(codec.encode(music(100))).sample_rate == 30000


def with_gap(kind, fill):
    samples = music(20000)[:, 0] if kind == "float32" else pcm16(music(20000)[:, 0])
    samples = samples.astype(kind)
    samples[9000:9500] = fill
    return samples


def check_gaps(samples, decoded, fill):
    real = samples != fill
    assert np.array_equal(decoded != fill, real)
    assert snr(samples[real].astype(float), decoded[real].astype(float)) >= 35


@pytest.mark.parametrize(("kind", "fill"), [("int16", -32768), ("int16", -1), ("float32", -9999)])
def test_a_fill_value_among_the_samples_stays_a_gap(kind, fill):
    samples = with_gap(kind, fill)
    array = zarr.create_array(
        {}, data=samples, fill_value=fill, serializer={"name": "spmp"}, compressors=None
    )
    check_gaps(samples, array[:], fill)


def test_a_sample_that_decodes_to_the_fill_value_keeps_its_bound():
    samples = pcm16(music(20000)[:, 0] / 50)
    serializer = {"name": "spmp", "configuration": {"max_error": 3, "fill_value": 2}}
    decoded = zarr.create_array({}, data=samples, serializer=serializer, compressors=None)[:]
    assert np.array_equal(decoded == 2, samples == 2) and abs(decoded - samples).max() == 3


@pytest.mark.parametrize(("kind", "fill"), [("int16", -32768), ("int16", -999), ("float32", -9999)])
def test_xarrays_fill_value_does_too(kind, fill):
    xarray = pytest.importorskip("xarray")
    samples = with_gap(kind, fill)
    sound = xarray.Dataset({"a": ("t", np.where(samples == fill, np.nan, samples))})
    own = {"dtype": kind, "_FillValue": fill, "serializer": {"name": "spmp"}, "compressors": None}
    sound.to_zarr("a.zarr", encoding={"a": own}, consolidated=False)
    decoded = xarray.open_zarr("a.zarr", consolidated=False, chunks=None)["a"].fillna(fill).values
    check_gaps(samples, decoded, fill)


@pytest.mark.parametrize("fill", [1e20, -999.9])
@pytest.mark.parametrize("gap", [0, 1, 50])
@pytest.mark.parametrize("told", [True, False])
def test_a_fill_value_that_float32_must_round(fill, gap, told):
    samples = music(3000).astype("float32")
    samples[100 : 100 + gap] = fill
    coder = ChunkCoder.of({"fill_value": fill} if told else {})
    decoded, real = coder.decode(coder.encode(samples)), samples != np.float32(fill)
    assert (
        np.array_equal(decoded[~real], samples[~real]) and snr(samples[real], decoded[real]) >= 35
    )


@pytest.mark.parametrize("name", ["float32", "int16"])
def test_a_released_chunk_with_such_a_fill_value_opens(name):
    """Release 4.0 stored -999.9 as it was given. The float chunk has a gap, and the other none."""
    decoded = ChunkCoder.of({}).decode((FOLDER / f"odd-fill-{name}.chunk").read_bytes())[:, 0]
    gaps = np.flatnonzero(decoded == np.float32(-999.9))
    assert gaps.tolist() == [*range(100, 150)] * (name == "float32")
    sound = np.delete(music(1000)[:, 0] * (32768 if name == "int16" else 1), gaps)
    assert snr(sound, np.delete(decoded, gaps)) > 34.9
