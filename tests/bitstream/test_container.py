import io
import re

import numpy as np
import pytest

from spmp_cli import FormatError, SpmpWarning, decode, encode, verify_file
from spmp_cli.bitstream.container import ContainerReader, ContainerWriter
from tests.signals import music, pcm16

GROUP = 4096


@pytest.fixture(scope="module")
def data():
    return encode(pcm16(music(5 * GROUP, 2)), 1024)


def rebuilt(data, records=(), **changes):
    reader = ContainerReader(io.BytesIO(data))
    writer = ContainerWriter(reader.header._replace(**changes), list(records))
    frames = (writer.group(*frame[:3], frame.snr_db or 0) for frame in reader.groups())
    return writer.opening + b"".join(frames)


def damaged(data, random):
    at, size = int(random.integers(len(data))), int(random.integers(1, 300))
    flipped = bytes([data[at] ^ 1 << random.integers(8)])
    return (
        data[:at] + flipped + data[at + 1 :],
        data[:at],
        data[:at] + data[at + size :],
        data[:at] + random.bytes(size) + data[at:],
        data[:at] + bytes(size) + data[at + size :],
        data + data[at:],
    )[random.integers(6)]


@pytest.mark.slow
def test_2000_damaged_files_give_no_silent_wrong_audio(data):
    whole, random = decode(data).samples.reshape(5, GROUP, 2), np.random.default_rng(0)
    for _ in range(2000):
        bad = damaged(data, random)
        with pytest.raises(FormatError):
            decode(bad, jobs=1)
        if bad[:32] != data[:32]:
            continue
        with pytest.warns(SpmpWarning, match=r"\d:\d\d\.\d\d\d"):
            saved = decode(bad, salvage=True, jobs=1).samples.reshape(whole.shape)
        kept = [group for group in range(5) if saved[group].any()]
        assert np.array_equal(saved[kept, 32:-32], whole[kept, 32:-32])
        assert len(kept) >= 2 or data.startswith(bad)


def test_damage_is_named_by_time_and_spares_other_ranges(data):
    bad = bytearray(data)
    bad[re.search(b"\xf5\x9d[\x10-\x17]", data).start() + 9] ^= 1  # in group 2
    with pytest.raises(FormatError, match=r"damaged from 0:08\.000 to 0:12\.000"):
        verify_file(io.BytesIO(bad))
    assert np.array_equal(decode(bytes(bad), start=13).samples, decode(data, start=13).samples)
    assert np.array_equal(decode(bytes(bad), end=7).samples, decode(data, end=7).samples)
    with pytest.raises(FormatError, match=r"cut short from 0:16\.000 to 0:20\.000"):
        decode(data[:-1])


def test_damaged_metadata_costs_no_audio(data):
    bad = bytearray(rebuilt(data, [(1, b"iXML" + bytes(50))]))
    bad[50] ^= 1
    with pytest.raises(FormatError, match="metadata is damaged"):
        decode(bytes(bad))
    with pytest.warns(SpmpWarning, match="the metadata is damaged"):
        assert np.array_equal(decode(bytes(bad), salvage=True).samples, decode(data).samples)


def test_a_newer_version_says_so(data):
    with pytest.raises(FormatError, match="version 5 is newer"):
        decode(data[:4] + b"\x05" + data[5:])


def test_unknown_records_are_skipped(data):
    assert np.array_equal(decode(rebuilt(data, [(999, b"later")])).samples, decode(data).samples)


@pytest.mark.parametrize(
    "claim",
    [
        {"channels": 257},
        {"channels": 0},
        {"sample_rate": 10**9},
        {"frames": 1 << 41},
        {"group_frames": 1 << 30},
        {"group_frames": 0, "frames": 0},
        {"block_size": 1 << 17, "group_frames": 1 << 17},
    ],
)
def test_claims_beyond_the_limits_are_refused(data, claim):
    header = ContainerReader(io.BytesIO(data)).header._replace(**claim)
    with pytest.raises(FormatError, match="outside the limits"):
        decode(ContainerWriter(header, []).opening)


def test_a_huge_length_fails_before_it_is_allocated(data):
    with pytest.raises(FormatError, match="cut short"):
        decode(rebuilt(data, frames=1 << 40))
