"""Streams of every temper, and the names that soundfile has."""

import io
import os
import tarfile

import numpy as np
import pytest
import soundfile

from spmp_cli import (
    AudioError,
    OutputError,
    SettingsError,
    SpmpWarning,
    decode_file,
    encode,
    encode_file,
    info,
    read,
    write,
)
from tests.signals import music, pcm16, wav

SOUND = pcm16(music(9000, 2))


@pytest.fixture(scope="module")
def data():
    return encode(SOUND, 8000)


class Sips(io.RawIOBase):
    """Takes a few bytes at a time, and then answers `when_full`."""

    def __init__(self, room=10**9, when_full=None, most=7):
        self.writes, self.room, self.when_full, self.most = [], room, when_full, most

    def writable(self):
        return True

    def write(self, data):
        if self.room <= 0:
            return self.when_full
        self.writes.append(bytes(data[: self.most]))
        self.room -= self.most
        return len(self.writes[-1])


JOBS = {
    "write": lambda output, _: write(output, SOUND, 8000),
    "encode": lambda output, _: encode_file(io.BytesIO(wav(SOUND / 32768)), output, verify=True),
    "decode": lambda output, data: decode_file(io.BytesIO(data), output),
}


@pytest.mark.parametrize("job", JOBS.values(), ids=JOBS)
def test_a_short_write_is_finished_or_raises(job, data):
    job(whole := io.BytesIO(), data)
    job(sipped := Sips(), data)
    assert b"".join(sipped.writes) == whole.getvalue()
    for answer in (None, 0):
        with pytest.raises(OutputError, match="takes no more"):
            job(Sips(100, answer), data)


def test_an_input_that_does_not_block_is_not_taken_as_ended():
    ours, theirs = os.pipe()
    os.write(theirs, wav(music(900))[:1000])
    os.set_blocking(ours, False)
    with open(ours, "rb", buffering=0) as pipe, open(theirs, "wb"), pytest.raises(BlockingIOError):
        encode_file(pipe, io.BytesIO())


def test_the_header_never_reaches_a_pipe_alone(data):
    decode_file(io.BytesIO(data), pipe := Sips(most=1 << 20))
    assert len(pipe.writes[0]) >= 4096


def test_members_of_a_streamed_tar(data):
    with tarfile.open("a.tar", "w") as archive:
        for name in "ab":
            (member := tarfile.TarInfo(name)).size = len(data)
            archive.addfile(member, io.BytesIO(data))
    with tarfile.open("a.tar", "r|") as archive:
        assert info(archive.extractfile(archive.next())).frames == 9000
        assert np.array_equal(read(archive.extractfile(archive.next()))[0], read(data)[0])


def test_a_seekable_stream_is_left_where_it_was(data):
    (stream := io.BytesIO(b"label" + data)).seek(5)
    assert info(stream).bytes == len(data) and stream.tell() == 5
    assert np.array_equal(read(stream)[0], read(data)[0]) and stream.tell() == 5


@pytest.mark.parametrize(
    "options",
    [
        {"stop": 100}, {"start": -300, "stop": -100}, {"start": 500, "stop": 100}, {"stop": 10**6},
        {"start": 8900, "frames": 300, "fill_value": 0.25}, {"frames": 30, "fill_value": 1},
        {"out": (50, 2)}, {"out": (50, 2), "start": 8990}, {"out": (50, 2), "frames": 20},
        {"out": (50, 2), "start": 8990, "fill_value": 3}, {"out": (50, 2), "frames": 99},
        {"out": (50, 2), "stop": 20, "fill_value": 3},
    ],
    ids=str,
)  # fmt: skip
def test_read_takes_what_soundfile_takes(data, options):
    decode_file(io.BytesIO(data), "a.wav")
    ours, theirs = (
        options | ({"out": np.full(options["out"], 7, np.int16)} if "out" in options else {})
        for _ in range(2)
    )
    samples, expected = read(data, **ours)[0], soundfile.read("a.wav", **theirs)[0]
    assert np.array_equal(samples, expected) and samples.dtype == expected.dtype
    assert np.array_equal(ours.get("out"), theirs.get("out"))


def test_read_refuses_what_soundfile_refuses(data):
    with pytest.raises(TypeError, match="not both"):
        read(data, frames=5, stop=9)
    with pytest.raises(SettingsError, match="2 channels"):
        read(data, out=np.zeros(9))


def test_the_names_of_soundfile():
    write("a.spmp", SOUND, samplerate=30000.0)
    assert (info("a.spmp").samplerate, info("a.spmp").duration) == (30000, 0.3)
    for rates in ({}, {"sample_rate": 8000, "samplerate": 8000}):
        with pytest.raises(TypeError, match="the rate once"):
            write("b.spmp", SOUND, **rates)


def test_channels_first_gets_a_hint():
    with pytest.raises(AudioError, match="transpose"):
        encode(SOUND.T, 8000)
    with pytest.warns(SpmpWarning, match="transpose"):
        encode(SOUND[:100].T, 8000)
