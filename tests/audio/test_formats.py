"""Every container and codec that the common programs write is read truly, or refused by name.

A lossless file must give back the very samples. A lossy one must agree with another program's
decoder, and have all the source's frames.
"""

import struct
from pathlib import Path

import numpy as np
import pytest
import soundfile

from spmp_cli import AudioError
from spmp_cli.audio.containers import flac_frames, ogg
from tests.audio.programs import FFMPEG, PNG, pitches, read, shell, tones
from tests.signals import snr, wav

pytestmark = pytest.mark.slow

# Rate, channels and peak level. The quiet ones show a lost low byte.
SHAPES = [(48000, 2, 0.6), (44100, 1, 0.01), (8000, 1, 0.6), (22050, 2, 0.01)]
MONO = [shape for shape in SHAPES if shape[1] == 1]
BY_FFMPEG, BY_SOX = f"{FFMPEG} -i x -f f64le -", "sox -V0 x -t f64 -"
BY_VORBIS = "oggdec -Q x -o y.wav; sox y.wav -t f64 -"
BY_OPUS = "opusdec --quiet --float --rate 48000 x y.wav; sox -V0 y.wav -t f64 -"
BY_FAAD = "faad -q -b 4 -o y.wav x; sox -V0 y.wav -t f64 -"
BY_WAVPACK = "wvunpack -qy - -o y.wav < x; sox y.wav -t f64 -"


def ffmpeg(container, codec):
    return f"{FFMPEG} -i a.wav -strict -2 -c:a {codec} -f {container} x"


def sox(kind, options=""):
    return f"sox -V0 -D a.wav {options} -t {kind} x"


def each(write, table):
    return [write(kind, one) for kind, names in table.items() for one in names.split(",")]


WIDE = ",-b 24,-b 32,-e float"
BIG, LITTLE = (
    ",".join(f"pcm_{name}{order}" for name in ("s16", "s24", "s32", "f32", "f64"))
    for order in ("be", "le")
)
LOSSLESS = [
    *each(ffmpeg, {
        "wav": LITTLE, "w64": LITTLE, "aiff": f"{BIG},pcm_s16le", "au": BIG,
        "caf": f"{BIG},{LITTLE},alac,flac", "mov": f"{BIG},{LITTLE},alac", "mp4": "alac,flac",
        "flac": "flac", "ogg": "flac", "wv": "wavpack", "ircam": "pcm_s16le,pcm_s32le,pcm_f32le",
    }),
    *each(sox, {
        "wav": f"{WIDE},-B", "wavpcm": "-b 24", "amb": "", "aiff": ",-b 24,-b 32", "aifc": WIDE,
        "au": WIDE, "caf": WIDE, "w64": WIDE, "flac": ",-b 24", "wv": ",-b 24,-b 32", "sph": ",-B",
        "sf": ",-B,-e float", "avr": "", "paf": "", "fap": "", "pvf": ",-b 32", "mat4": ",-e float",
        "mat5": ",-e float",
    }),
    f"{FFMPEG} -i a.wav -rf64 always -f wav x", "flac -sf a.wav -o x", "flac -sf --ogg a.wav -o x",
    "flac -sf -b 777 --lax a.wav -o x", "wavpack -qy a.wav -o - > x",
    "wavpack -qy -hh a.wav -o - > x",
]  # fmt: skip
LAWS = "pcm_alaw,pcm_mulaw"
# The writer, the other decoder, the SNR between the two decoders, and the shapes that it can hold.
# Programs differ in how they round ADPCM.
LOSSY = [
    *((command, BY_FFMPEG, np.inf, SHAPES) for command in each(ffmpeg, {
        "wav": f"{LAWS},pcm_u8,adpcm_ms", "w64": f"{LAWS},pcm_u8", "au": f"{LAWS},pcm_s8",
        "aiff": f"{LAWS},pcm_s8,pcm_u8,adpcm_ima_qt", "caf": f"{LAWS},pcm_s8,adpcm_ima_qt",
        "mov": f"{LAWS},pcm_u8,adpcm_ima_qt", "ircam": LAWS,
    })),
    *((command, BY_SOX, np.inf, SHAPES) for command in each(sox, {
        "wav": "-b 8,-e u-law,-e a-law,-e ima-adpcm,-e ms-adpcm", "aiff": "-b 8", "flac": "-b 8",
        "au": "-b 8,-e u-law", "sph": "-e u-law",
    })),
    (ffmpeg("wav", "adpcm_ima_wav"), BY_SOX, np.inf, SHAPES),
    (sox("wav", "-e gsm"), BY_SOX, np.inf, SHAPES[2:3]), (sox("wve"), BY_SOX, np.inf, SHAPES[2:3]),
    (sox("htk"), BY_SOX.replace(" x ", " -t htk x "), np.inf, SHAPES[2:3]),
    (sox("paf", "-b 24"), BY_SOX, np.inf, MONO),
    *((command, BY_FFMPEG, 45, SHAPES) for command in (
        "lame -S a.wav x", "lame -S -V2 a.wav x", ffmpeg("mp3", "libmp3lame"), sox("mp3"),
        *each(ffmpeg, {"wav": "libmp3lame", "mp4": "libmp3lame", "caf": "libmp3lame"}),
    )),
    *((command, BY_FFMPEG, 45, SHAPES[:2]) for command in each(ffmpeg, {
        "mp2": "mp2,libtwolame", "wav": "mp2", "mp4": "ac3,eac3", "caf": "ac3",
    })),
    (ffmpeg("mp4", "aac -aac_pns 0"), BY_FAAD, 60, SHAPES[:1]),
    (ffmpeg("ipod", "aac"), BY_FFMPEG, 90, SHAPES), (ffmpeg("mov", "aac"), BY_FFMPEG, 90, SHAPES),
    *((command, BY_VORBIS, 45, SHAPES) for command in (
        "oggenc -Q a.wav -o x", ffmpeg("ogg", "libvorbis"), sox("ogg"),
    )),
    ("opusenc --quiet a.wav x", BY_OPUS, 45, SHAPES[:2]),
    (ffmpeg("ogg", "libopus"), BY_OPUS, 45, SHAPES[:2]),
    (ffmpeg("mp4", "libopus"), BY_FFMPEG, 90, SHAPES[:2]),
    (ffmpeg("caf", "libopus"), BY_FFMPEG, 90, SHAPES[:1]),
    ("wavpack -qy -b3 a.wav -o - > x", BY_WAVPACK, np.inf, SHAPES),
]  # fmt: skip
REFUSED = {
    ffmpeg("adts", "aac"): "AAC", ffmpeg("voc", "pcm_s16le"): "VOC", sox("voc"): "VOC",
    sox("8svx"): "8SVX", sox("sds", "-c 1"): "SDS", sox("xi", "-c 1"): "XI", sox("sox"): "SoX",
    ffmpeg("matroska", "flac"): "Matroska", ffmpeg("asf", "wmav2"): "WMA",
    ffmpeg("ac3", "ac3"): "AC-3",
    ffmpeg("avi", "libmp3lame"): "AVI", ffmpeg("flv", "libmp3lame"): "FLV",
    ffmpeg("tta", "tta"): "TTA",
    ffmpeg("mpegts", "mp2"): "transport", ffmpeg("vob", "mp2"): "program",
    ffmpeg("dts", "dca"): "DTS",
    ffmpeg("ogg", "libspeex"): "Speex", ffmpeg("au", "g726le -ar 8000 -ac 1"): "G721",
    ffmpeg("mp4", "libvorbis"): "vorbis", ffmpeg("mov", "adpcm_ms"): "adpcm_ms",
    ffmpeg("caf", "adpcm_ima_wav"): "adpcm_ima_wav", ffmpeg("wav", "adpcm_yamaha"): "tag 0x20",
}  # fmt: skip


def source_of(rate, channels, level):
    """Low tones, and one at a third of the rate. The length fits no packet and no millisecond."""
    time = np.arange(rate // 3 + 7)[:, None]
    samples = level * (np.sin(time * [0.06, 0.09][:channels]) * 0.7 + np.sin(time * 2.1) * 0.3)
    Path("a.wav").write_bytes(wav(samples, rate=rate))
    return soundfile.read("a.wav", always_2d=True)[0]


def short(command):
    return command.replace(f"{FFMPEG} -i a.wav", "ffmpeg") if isinstance(command, str) else ""


@pytest.mark.parametrize("command", LOSSLESS, ids=short)
def test_a_lossless_file_gives_its_samples(command):
    for shape in SHAPES[:3]:
        expected = source_of(*shape)
        shell(command)
        samples, source = read("x")
        if "-f w64" in command:  # FFmpeg counts its padding as audio
            samples = samples[: len(expected)] if not samples[len(expected) :].any() else samples
        assert np.array_equal(samples, expected) and source.sample_rate == shape[0], shape


@pytest.mark.parametrize(("command", "decoder", "least_db", "shapes"), LOSSY, ids=short)
def test_a_lossy_file_agrees_with_another_decoder(command, decoder, least_db, shapes):
    for rate, channels, level in shapes:
        frames = len(source_of(rate, channels, level))
        shell(command)
        ours, source = read("x")
        theirs = np.frombuffer(shell(decoder)).reshape(-1, channels)
        assert source.sample_rate == (48000 if "opus" in command else rate)
        assert frames * source.sample_rate // rate <= len(ours), (rate, channels)
        both = min(len(ours), len(theirs))
        assert both > frames / 2 and snr(theirs[:both], ours[:both]) >= least_db, (rate, channels)


@pytest.mark.parametrize("command", REFUSED, ids=short)
def test_any_other_is_refused_by_name(command):
    source_of(*SHAPES[0])
    shell(command)
    with pytest.raises(AudioError, match=f"unsupported encoding: .*{REFUSED[command]}"):
        read("x")


def with_hint(opus, rate):
    size = 28 + opus[27]
    return ogg._sealed(opus[:40] + struct.pack("<I", rate) + opus[44:size]) + opus[size:]


@pytest.mark.parametrize("hints", [[0], [8000], [8000, 48000]], ids=str)
def test_the_rate_in_an_opus_header_cuts_nothing(hints):
    Path("a.wav").write_bytes(wav(tones(9000, rate=48000), rate=48000))
    links = (with_hint(shell("opusenc --quiet a.wav -"), hint) for hint in hints)
    samples, source = read(b"".join(links))
    assert pitches(samples[-48000:], source.sample_rate) == [9000]


@pytest.mark.parametrize("rate", [8000, 16000, 24000])
def test_opus_keeps_a_lower_rate_that_its_sound_bears_out(rate):
    expected = source_of(rate, 1, 0.5)
    samples, source = read(shell("opusenc --quiet --bitrate 64 a.wav -"))
    assert source.sample_rate == rate and snr(expected, samples) > 15


def test_a_wavpack_correction_file_is_not_passed_over():
    source_of(*SHAPES[0])
    shell("wavpack -q -b2 -c a.wav")
    with pytest.raises(AudioError, match=r"correction file a\.wvc"):
        read("a.wv")
    with pytest.raises(AudioError, match="is a WavPack correction file"):
        read("a.wvc")
    assert "without its correction file" in read(Path("a.wv").read_bytes())[1].warnings[0]


@pytest.mark.parametrize(
    ("place", "code", "expected"), [(2, 0xA5, "16000 Hz"), (3, 0x02, "8 bits")]
)
def test_a_flac_that_changes_between_its_frames_is_refused(place, code, expected):
    def frame(number):
        head = bytearray([0xFF, 0xF8, 0xA8, 0x08, number])
        if number >= 4:
            head[place] = code
        body = head + bytes([flac_frames._crc(head, 0x07, 8), 0]) + bytes(1 + (head[3] == 8))
        return body + struct.pack(">H", flac_frames._crc(body, 0x8005, 16))

    opening = b"fLaC\x80\0\0\x22" + struct.pack(">HH6xQ16x", 1024, 1024, 32000 << 44 | 15 << 36)
    assert len(read(opening + b"".join(map(frame, range(4))))[0]) == 4096
    with pytest.raises(AudioError, match=rf"changes from .* to .*{expected}.* at 0\.128 s"):
        read(opening + b"".join(map(frame, range(8))))


@pytest.mark.parametrize("frames", [30001, 30047, 30720, 1000])
def test_m4a_has_the_frames_of_its_source(frames):
    Path("a.wav").write_bytes(wav(tones(440, rate=48000)[:frames], rate=48000))
    samples = read(shell(f"{ffmpeg('ipod', 'aac')}; cat x"))[0]
    assert len(samples) == frames and snr(tones(440, rate=48000)[:frames], samples) > 15


@pytest.mark.parametrize("edit_list", [0, 1])
def test_m4a_loses_the_padding_that_itunes_names(edit_list):
    expected = source_of(*SHAPES[0])[:15000]
    tag = f" 00000000 00000400 00000580 {15000:016X} 00000000"
    options = f"-use_editlist {edit_list} -movflags use_metadata_tags -metadata iTunSMPB='{tag}'"
    samples = read(shell(f"{ffmpeg('mp4', f'aac {options}')}; cat x"))[0]
    assert len(samples) == 15000 and snr(expected, samples) > 15


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize("size", [200, 256, 5000])
def test_id3_version_4_with_the_sizes_of_version_3(size, first):
    picture = (b"\0image/png\0\3\0" + PNG + bytes(range(1, 250)) * 20)[:size]
    frames = [(b"APIC", picture), (b"TIT2", b"\0Title")][:: 1 if first else -1]
    tag = b"".join(name + struct.pack(">IH", len(body), 0) + body for name, body in frames)
    head = b"ID3\4\0\0" + bytes(len(tag) >> shift & 127 for shift in (21, 14, 7, 0))
    source_of(*SHAPES[0])
    metadata = read(head + tag + shell("lame -S a.wav -"))[1].metadata
    assert metadata.tags["title"] == "Title"
    assert [frame.body for frame in metadata.id3_frames if frame.picture] == [picture]
