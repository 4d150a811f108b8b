"""Jobs that could end in "ok" and yet lose or waste something."""

import io
import os
import struct
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import soundfile

from spmp_cli import (
    AudioError,
    Settings,
    SettingsError,
    SpmpWarning,
    atom_table,
    decode,
    decode_file,
    encode,
    encode_file,
    info,
    report_file,
    synthesize,
)  # fmt: skip
from spmp_cli.api.batch import Job, Task
from spmp_cli.table.columns import REQUIRED
from tests.audio.programs import read
from tests.signals import music, pcm16, read_audio, spmp, wav

SOUND = music(9000, 2)


@pytest.fixture
def mixed():
    os.mkdir("mixed")
    for name, subtype in (("float", "FLOAT"), ("int", "PCM_16"), ("wide", "PCM_24")):
        soundfile.write(f"mixed/{name}.wav", SOUND, 8000, subtype)


def test_a_bound_in_steps_does_not_erase_floats(mixed):
    lines = spmp("encode", "mixed", "--max-error", 2, code=1).lines
    assert "float.wav" in lines[0] and "full scale" in lines[0] and "2 done" in lines[1]
    assert not os.path.exists("mixed/float.spmp")
    loud = encode(SOUND * 30000, 8000, Settings(max_error=2))
    assert abs(decode(loud).samples - SOUND * 30000).max() <= 2


def test_a_bound_in_decibels_means_the_same_for_every_format(mixed):
    spmp("encode", "mixed", "--max-error", "-60dB", "--verify")
    for name in ("float", "int", "wide"):
        error = decode(Path(f"mixed/{name}.spmp").read_bytes()).samples
        assert 0.9e-3 < abs(error - read_audio(f"mixed/{name}.wav")).max() <= 1e-3
    assert info("mixed/int.spmp").max_error == 32
    assert Settings(max_error="-60 dBFS") == Settings(max_error="-60.0dB")
    for text in ("60", "6dB", "-.dB", "nandB"):
        with pytest.raises(SettingsError):
            Settings(max_error=text)


@pytest.mark.parametrize("options", [{"max_error": 20000}, {"floor_dbfs": -6}], ids=str)
def test_erasing_a_recording_is_named(options):
    with pytest.warns(SpmpWarning, match="erases the whole recording"):
        encode(pcm16(SOUND), 8000, Settings(**options))


def test_absent_columns_and_high_frequencies_are_named():
    table = atom_table(encode(SOUND, 8000))
    for name in ("rotation", "lead"):
        with pytest.warns(SpmpWarning, match=f"absent and so 0: {name}$"):
            synthesize({own: table[own] for own in table.dtype.names if own != name})
    np.savez("bare.npz", **{name: table[name] for name in REQUIRED})
    assert "channel, rotation, lead" in spmp("decode", "bare.npz").lines[0]
    table["frequency_hz"][5] = 4001
    with pytest.warns(SpmpWarning, match="Nyquist.*row 5"):
        synthesize(table)


def test_a_table_without_the_residual_says_so():
    hiss = np.random.default_rng(0).integers(-3, 4, 9000).astype(np.int16)
    Path("a.spmp").write_bytes(encode(hiss, 8000))
    assert "no atoms at all" in spmp("report", "a.spmp", "--atoms", "a.csv").lines[0]
    with pytest.warns(SpmpWarning, match="leaves out the residual"):
        atom_table(encode(pcm16(SOUND), 8000, Settings(max_error=0)))


def test_resuming_fails_on_an_output_that_will_not_do():
    Path("a.wav").write_bytes(wav(SOUND))
    spmp("encode", "a.wav")
    spmp("decode", "a.spmp", "-o", "b.wav")
    assert "lossy" in spmp("encode", "a.wav", "--skip-existing", "--lossless", code=1).lines[0]
    for name, command in (("b.wav", "decode a.spmp -o b.wav"), ("a.spmp", "encode a.wav")):
        assert "0 failed" in spmp(*command.split(), "--skip-existing").lines[-1]
        os.truncate(name, os.path.getsize(name) - 100)
        assert "cut short" in spmp(*command.split(), "--skip-existing", code=1).lines[0]


def test_our_bytes_under_another_formats_name():
    Path("a.wav").write_bytes(wav(SOUND))
    assert "named .flac, but is a .spmp" in spmp("encode", "a.wav", "-o", "b.flac").lines[0]
    assert encode_file("a.wav", "b.bin").warnings == ()


def test_an_unexpected_error_fails_one_file_alone():
    def broken(*_, **__):
        raise TypeError("no such\nkeyword")

    outcome = Job(broken, {}).run(Task("a", "a", None), None, False)
    assert outcome.failure == "unexpected TypeError: no such keyword"


def fades(data):
    return set(atom_table(data)["group_left_fade"].tolist()) - {0}


@pytest.mark.filterwarnings("ignore::spmp_cli.SpmpWarning")
@pytest.mark.parametrize("kind", ["int16", "float32"])
def test_a_bound_costs_only_where_the_atoms_miss_it(kind):
    samples = pcm16(music(60000)) / 32768
    unit = 32768 if kind == "int16" else 1
    plain = encode(samples, 8000, Settings(snr_db=20), sample_format=kind)
    errors = np.sort(abs(decode(plain).samples - samples).ravel()) * unit
    for bound, most_bytes in ((2 * errors[-1], 16), (errors[-3], 200)):
        data = encode(samples, 8000, Settings(snr_db=20, max_error=bound), sample_format=kind)
        assert abs(decode(data).samples - samples).max() * unit <= bound
        assert len(data) <= len(plain) + most_bytes
        assert fades(data) and (report_file(data).byte_use["residual"] > 0) == (most_bytes > 16)


@pytest.mark.parametrize("noise", [0, 1e-4])
def test_a_stuck_stretch_is_no_offset(noise):
    stuck = (sound := music(88200, 2, noise=1e-5)).copy()
    stuck[40000:48000, 1] = -0.3 + np.random.default_rng(0).normal(0, noise, 8000)
    plain, data = (encode(pcm16(own), 44100) for own in (sound, stuck))
    assert len(data) < 1.5 * len(plain) and not atom_table(data)["offset"].any()


def test_a_tables_cost_follows_its_rows_and_frames():
    row = "0,1,cosine,0,0.01,1,8000,1,1,"
    Path("a.csv").write_text(",".join([*REQUIRED, f"period\n{row}8388593\n{row}8388587\n"]))
    decode_file("a.csv", io.BytesIO())  # imports
    tracemalloc.start()
    decode_file("a.csv", "a.wav")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 4e6 and read_audio("a.wav")[0, 0] == pytest.approx(0.02)


def aifc(encoding, bits, data):
    common = struct.pack(">hIhHQ", 1, len(data) * 8 // bits, bits, 0x400B, 8000 << 51) + encoding
    parts = (b"COMM", common + bytes(2)), (b"SSND", bytes(8) + data)
    body = b"AIFC" + b"".join(name + struct.pack(">I", len(own)) + own for name, own in parts)
    return b"FORM" + struct.pack(">I", len(body)) + body


def test_aiff_c_is_read_or_refused_by_name():
    values = np.arange(-50, 50, dtype="<i4") * 80001
    for encoding, width in ((b"42ni", 3), (b"23ni", 4)):
        data = values.view("u1").reshape(-1, 4)[:, :width].tobytes()
        samples = read(aifc(encoding, 8 * width, data))[0]
        assert np.array_equal(samples[:, 0] * 2.0 ** (8 * width - 1), values)
    with pytest.raises(AudioError, match="unsupported encoding: AIFF-C of type MAC3"):
        read(aifc(b"MAC3", 8, bytes(100)))


def test_tables_under_other_names():
    Path("a.spmp").write_bytes(data := encode(pcm16(SOUND), 8000))
    spmp("report", "a.spmp", "--atoms", "a.csv")
    for name in ("b.tsv", "c.TXT"):
        Path(name).write_text(Path("a.csv").read_text().replace(",", "\t"))
        assert decode_file(name, "a.wav", overwrite=True).warnings == ()
        assert np.array_equal(read_audio("a.wav"), decode(data).samples)
    Path("d.xlsx").write_bytes(b"PK\3\4")
    assert "save the table as CSV" in spmp("decode", "d.xlsx", code=1).lines[0]


@pytest.mark.parametrize("subtype", ["IMA_ADPCM", "ULAW"])
def test_an_output_that_grows_claims_no_saving(subtype):
    soundfile.write("a.wav", music(9000, noise=0.05), 8000, subtype)
    warning, _, second = spmp("encode", "a.wav", "--lossless").lines
    assert "larger than its source" in warning and ":1" not in second
