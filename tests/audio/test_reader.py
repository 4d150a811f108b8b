import io
import json
import struct
import subprocess
import sys

import numpy as np
import pytest
import soundfile

from spmp_cli import AudioError
from spmp_cli.audio.reader import open_source
from tests.signals import SHARED, chunk, fmt, music, needs_shared, pcm16, read_audio, riff, titled

PCM = pcm16(music(3000, 2))
BYTES, DATA = PCM.tobytes(), chunk(b"data", PCM.tobytes())
ID3 = b"ID3\4\0\0\0\0\0\x10TIT2\0\0\0\6\0\0\3Caf\xc3\xa9"
UNKNOWN = 0xFFFFFFFF


class Pipe(io.BytesIO):
    def seekable(self):
        return False


def read(data):
    """The same from a file and from a pipe."""
    results = []
    for stream in (io.BytesIO(data), Pipe(data)):
        with open_source(stream) as source:
            results.append(source.read(0, source.frames).T)
    assert np.array_equal(*results)
    return results[0], source


WHOLE = {
    "plain": (riff(fmt(), DATA), None),
    "fmt last": (riff(DATA, fmt()), None),
    "ffmpeg pipe": (riff(fmt(), chunk(b"data", BYTES, UNKNOWN), size=UNKNOWN), None),
    "sox pipe": (riff(fmt(), chunk(b"data", BYTES, 0x7FFFEFFC), size=0x7FFFF020), None),
    "arecord pipe": (riff(fmt(), chunk(b"data", BYTES, 0x80000000), size=0x80000024), None),
    "zero sizes": (riff(fmt(), chunk(b"data", BYTES, 0), size=0), None),
    "pipe, then tags": (riff(fmt(), chunk(b"data", BYTES, UNKNOWN), titled(b"abc"), size=0), None),
    "pipe, then ID3v1": (riff(fmt(), chunk(b"data", BYTES, 0), size=0) + b"TAG" + bytes(125), None),
    "rf64": (
        riff(
            chunk(b"ds64", struct.pack("<QQQI", len(BYTES) + 72, len(BYTES), 3000, 0)),
            fmt(),
            chunk(b"data", BYTES, UNKNOWN),
            size=UNKNOWN,
            magic=b"RF64",
        ),
        None,
    ),
    "rf64 pipe": (
        riff(
            chunk(b"ds64", bytes(28)),
            fmt(),
            chunk(b"data", BYTES, UNKNOWN),
            size=UNKNOWN,
            magic=b"RF64",
        ),
        None,
    ),
    "ID3v2 first": (ID3 + riff(fmt(), DATA), None),
    "ID3v2 last": (riff(fmt(), DATA) + ID3, None),
    "sector padding": (riff(fmt(), DATA) + bytes(500), None),
    "wrong RIFF size": (riff(fmt(), DATA, titled(b"a"), size=100), None),
    "never updated": (riff(fmt(), chunk(b"data", BYTES, 0), size=36), "all are used"),
    "stale": (riff(fmt(), chunk(b"data", BYTES, 4000), size=4036), "all are used"),
    "stale data size alone": (riff(fmt(), chunk(b"data", BYTES, 4000)), "all are used"),
    "unpadded": (riff(fmt(), chunk(b"note", b"odd")[:-1], DATA), "pad byte"),
    "cut in a tag": (riff(fmt(), DATA, titled(b"a long title"))[:-5], "ends inside"),
    "no frame size": (riff(fmt(width=0, bits=16), DATA), "frame size"),
}


@pytest.mark.parametrize("name", WHOLE)
def test_all_the_audio_is_found(name):
    data, warning = WHOLE[name]
    samples, source = read(data)
    assert np.array_equal(samples, PCM / 32768)
    assert [warning in text for text in source.warnings] == [True] * bool(warning)


def test_a_cut_file_gives_its_whole_frames_and_a_warning():
    samples, source = read(riff(fmt(), DATA)[: 44 + 4 * 100 + 3])
    assert np.array_equal(samples, PCM[:100] / 32768) and "cut short" in source.warnings[0]


@pytest.mark.parametrize("place", ["top", "bottom", "bottom, unsigned"])
def test_24_bits_in_4_bytes(place):
    values = PCM.astype("<i4") * 255
    words = {"top": values << 8, "bottom": values, "bottom, unsigned": values & 0xFFFFFF}[place]
    samples, source = read(riff(fmt(width=4, bits=24), chunk(b"data", words.tobytes())))
    assert np.array_equal(samples, values / 2**23) and place[:3] in source.warnings[0]


@pytest.mark.parametrize(
    ("kind", "subtype", "sample_format"),
    [
        ("WAV", "PCM_U8", "uint8"), ("WAVEX", "PCM_24", "int24"), ("WAV", "PCM_32", "int32"),
        ("WAVEX", "FLOAT", "float32"), ("WAV", "DOUBLE", "float64"), ("WAV", "ULAW", "int16"),
        ("WAV", "ALAW", "int16"), ("RF64", "PCM_16", "int16"), ("FLAC", "PCM_24", "int24"),
        ("AIFF", "PCM_S8", "uint8"), ("W64", "PCM_32", "int32"), ("CAF", "ALAC_16", "int16"),
        ("OGG", "VORBIS", "float32"), ("OGG", "OPUS", "float32"),
        ("MP3", "MPEG_LAYER_III", "float32"),
    ],
)  # fmt: skip
def test_formats_are_known_by_content(tmp_path, kind, subtype, sample_format):
    soundfile.write("wrong.txt", PCM, 16000, subtype, format=kind)
    samples, source = read((tmp_path / "wrong.txt").read_bytes())
    np.testing.assert_allclose(
        samples, read_audio("wrong.txt"), rtol=0, atol=1e-6 * (kind == "MP3")
    )
    assert (source.sample_format, source.warnings) == (sample_format, [])


def written(kind, subtype="PCM_16", samples=PCM):
    file = io.BytesIO()
    soundfile.write(file, samples, 8000, subtype, format=kind)
    return file.getvalue()


def test_adpcm_ends_where_fact_says():
    data = written("WAV", "MS_ADPCM", PCM[:2990])
    at = data.index(b"fact") + 8
    assert len(read(data[:at] + struct.pack("<I", 2990) + data[at + 4 :])[0]) == 2990
    assert len(read(data[:at] + struct.pack("<I", 10) + data[at + 4 :])[0]) >= 2990


def test_flac_with_no_total_length():
    data = bytearray(written("FLAC"))
    data[22:26] = bytes(4)
    samples, source = read(bytes(data))
    assert np.array_equal(samples, PCM / 32768) and not source.warnings


@pytest.mark.parametrize("kind", ["AIFF", "W64", "CAF", "AU", "FLAC", "OGG", "MP3"])
def test_other_cut_files_do_not_pass_in_silence(kind):
    data = written(kind, None, pcm16(music(60000, 2)))
    try:
        complaint = read(data[: len(data) * 3 // 4])[1].warnings[0]
    except AudioError as error:
        complaint = str(error)
    assert "cut short" in complaint


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty file"),
        (b"<html></html>", "not an audio file"),
        (b"RIFF\0\0\0\0AVI LIST", "unsupported encoding: AVI"),
        (riff(fmt(), DATA)[:10], "truncated header"),
        (riff(fmt(), DATA)[:30], "truncated header"),
        (riff(fmt(), DATA)[:40], "truncated header"),
        (riff(fmt(tag=0x161), DATA), "unsupported encoding"),
        (riff(fmt(tag=3), DATA), "unsupported encoding"),
        (riff(fmt(channels=0), DATA), "0 channels"),
        (riff(fmt(rate=0), DATA), "sample rate"),
        (riff(fmt(1, 4, 3), chunk(b"data", struct.pack("<2f", 0, np.inf))), "non-finite.*frame 1"),
    ],
    ids=range(11),
)
def test_refusals_name_the_cause(data, cause):
    with pytest.raises(AudioError, match=cause):
        read(data)


@pytest.mark.parametrize(
    "data",
    [
        riff(fmt(), titled("Café".encode("cp1252")), DATA),
        riff(fmt(), DATA, titled("Café".encode())),
        riff(fmt(), DATA, titled("Café".encode("utf-8-sig"))),
        riff(fmt(), DATA, titled("Café".encode("utf-16") + b"\0")),
        riff(fmt(), DATA, chunk(b"id3 ", ID3)),
        ID3 + riff(fmt(), DATA),
        riff(fmt(), DATA) + b"TAGCaf\xe9".ljust(128, b"\0"),
    ],
    ids=range(7),
)
def test_titles(data):
    assert read(data)[1].metadata.tags == {"title": "Café"}


@needs_shared
def test_the_shared_variants(tmp_path):
    subprocess.run([sys.executable, SHARED / "tools/make_wav_variants.py", tmp_path], check=True)
    for name, expected in json.loads((tmp_path / "expected.json").read_text()).items():
        if expected["expect"] == "refuse":
            with pytest.raises(AudioError, match=expected["cause"]):
                read((tmp_path / name).read_bytes())
            continue
        samples, source = read((tmp_path / name).read_bytes())
        assert np.array_equal(samples, np.load(expected["samples"])), name
        assert bool(source.warnings) == (expected["expect"] == "warn"), name


def test_rf64_may_have_other_sizes_in_its_table():
    elsewhere, samples = 0xFFFFFFFF, PCM.tobytes()
    rest = fmt() + chunk(b"iXML", bytes(100), elsewhere) + chunk(b"iXML", b"ab", elsewhere)
    rest += chunk(b"data", samples, elsewhere)
    sizes = struct.pack(
        "<QQQI4sQ4sQ", 64 + len(rest), len(samples), len(PCM), 2, b"iXML", 100, b"iXML", 2
    )
    found, source = read(riff(chunk(b"ds64", sizes), rest, size=elsewhere, magic=b"RF64"))
    assert np.array_equal(found, PCM / 32768) and not source.warnings
    assert source.metadata.chunks == ((b"iXML", bytes(100)), (b"iXML", b"ab"))
