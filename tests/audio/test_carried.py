"""Speakers, loops, markers, tags and pictures, from each container to each."""

import json
import struct
from pathlib import Path

import pytest

from spmp_cli.audio.metadata.positions import Instrument, Loop, Marker, positions_in
from tests.audio.programs import FFMPEG, PNG, pitches, read, shell, through, tones
from tests.signals import chunk, fmt, pcm16, riff, wav

pytestmark = pytest.mark.slow
OUTPUTS = ["out.wav", "out.aiff", "out.flac"]
PLAIN, AMBISONIC = map(
    bytes.fromhex, ["000000001000800000aa00389b71", "00002107d3118644c8c1ca000000"]
)
SMPL = chunk(b"smpl", struct.pack("<15I", 0, 0, 22675, 57, 0, 0, 0, 1, 0, 0, 0, 1000, 20999, 0, 0))
CUE = chunk(b"cue ", struct.pack("<III4sIII", 1, 7, 30000, b"data", 0, 0, 30000))
LABEL = chunk(b"LIST", b"adtl" + chunk(b"labl", b"\7\0\0\0Chorus\0"))


def surround(mask, guid=PLAIN):
    hertz = [60 + 20 * channel for channel in range(mask.bit_count() or 4)]
    extra = struct.pack("<HHIH", 22, 16, mask, 1) + guid
    data = chunk(b"data", pcm16(tones(*hertz, seconds=0.5)).tobytes())
    Path("a.wav").write_bytes(riff(fmt(len(hertz), tag=0xFFFE, rate=44100, extra=extra), data))
    return hertz


def each_to_each(*names):
    """But FLAC cannot hold the floats of a lossy source."""
    lossy = ("a.mp3", "a.m4a", "a.opus")
    pairs = [(n, out) for n in names for out in OUTPUTS if n not in lossy or out != "out.flac"]
    return pytest.mark.parametrize(("name", "output"), pairs)


def probed(name, section):
    return json.loads(shell(f"ffprobe -v error -of json -show_{section} {name}"))[section]


@pytest.mark.parametrize("mask", [0x3F, 0x63F])
@pytest.mark.parametrize(
    "command",
    [
        "oggenc -Q a.wav -o x", "opusenc --quiet a.wav x", "flac -s --channel-map=none a.wav -o x",
        "wavpack -q a.wav -o - > x",
        *(f"{FFMPEG} -i a.wav -f {kind} x" for kind in ("caf", "w64", "aiff")),
    ],
)  # fmt: skip
def test_speakers_keep_their_order_and_layout(command, mask):
    hertz = surround(mask)
    shell(command)
    samples, source, _ = through("x", "out.wav")
    assert pitches(samples, source.sample_rate) == hertz
    assert source.metadata.channel_mask in (mask, 0x60F if mask == 0x3F else mask)


@pytest.mark.parametrize("codec", ["alac", "aac"])
def test_m4a_keeps_them_too(codec):
    hertz = surround(0x3F)
    shell(f"{FFMPEG} -i a.wav -c:a {codec} x.m4a")
    samples, source = read("x.m4a")
    assert (pitches(samples, 44100), source.metadata.channel_mask) == (hertz, 0x3F)


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize(("mask", "name"), [(0x0B, "2.1"), (0x0F, "3.1"), (0x3F, "5.1")])
def test_other_programs_see_the_layout(output, mask, name):
    surround(mask)
    assert through("a.wav", output)[1].metadata.channel_mask == mask
    assert probed(output, "streams")[0]["channel_layout"] == name


@pytest.mark.parametrize("output", OUTPUTS)
def test_ambisonics_stay_ambisonic(output):
    surround(0, AMBISONIC)
    through("a.wav", output)
    through(output, "again.wav")
    assert AMBISONIC in Path("again.wav").read_bytes()[:80]


def big(name, body):
    return name + struct.pack(">I", len(body)) + body + bytes(len(body) % 2)


def looped(kind, seconds=1):
    """A loop over frames 1000 to 20999, root note 57, and a marker."""
    Path("a.wav").write_bytes(wav(tones(220.5, seconds=seconds), SMPL, CUE, LABEL, rate=44100))
    if kind.startswith("aiff"):
        marks = struct.pack(
            ">HHI2sHI2sHI8s", 3, 1, 1000, b"\1a", 2, 21000, b"\1b", 3, 30000, b"\6Chorus"
        )
        extra = big(b"MARK", marks) + big(
            b"INST", struct.pack(">6bh6h", 57, 0, 0, 127, 1, 127, 0, 1, 1, 2, 0, 0, 0)
        )
        plain = shell(f"{FFMPEG} -i a.wav -map_chapters -1 x.aiff; cat x.aiff")
        Path("a.aiff").write_bytes(big(b"FORM", plain[8:] + extra))
    if kind == "caf":
        ends = (struct.pack(">4sdI12x", *one) for one in ((b"rbeg", 1000, 0), (b"rend", 21000, 0)))
        extra = {
            b"mark": struct.pack(">II4sdI12x", 0, 1, bytes(4), 30000, 5),
            b"strg": struct.pack(">IIQ", 1, 5, 0) + b"Chorus\0",
            b"regn": struct.pack(">5I", 0, 1, 9, 3, 2) + b"".join(ends),
            b"inst": struct.pack(">f4Bf4I", 57, 0, 127, 1, 127, 0, 0, 9, 0, 0),
        }
        chunks = b"".join(
            name + struct.pack(">q", len(body)) + body for name, body in extra.items()
        )
        Path("a.caf").write_bytes(shell(f"{FFMPEG} -i a.wav x.caf; cat x.caf") + chunks)
    if kind.endswith("flac"):
        shell(f"flac -s --keep-foreign-metadata a.{kind.split('.')[0]} -o a.{kind}")
    if kind == "wv":
        shell("wavpack -q a.wav")
    return f"a.{kind}"


@pytest.mark.parametrize("output", OUTPUTS)
@pytest.mark.parametrize("kind", ["wav", "aiff", "caf", "wav.flac", "aiff.flac", "wv"])
def test_loops_markers_and_root_notes_are_kept(kind, output):
    _, source, warnings = through(looped(kind), output)
    markers, loops, instrument = positions_in(source.metadata.chunks)
    assert (loops, instrument, warnings) == ((Loop(1000, 21000),), Instrument(57), [])
    assert Marker(30000, "Chorus") in markers


def test_wav_includes_a_loops_end_and_aiff_does_not():
    through(looped("aiff"), "out.wav")
    assert struct.pack("<II", 1000, 20999) in Path("out.wav").read_bytes()
    through(looped("wav"), "out.aiff")
    assert struct.pack(">I", 21000) + b"\x08loop end" in Path("out.aiff").read_bytes()


def test_flac_itself_restores_the_chunks():
    through(looped("wav"), "out.flac")
    shell("flac -sd --keep-foreign-metadata out.flac")
    assert SMPL in Path("out.wav").read_bytes()


@pytest.mark.parametrize("output", OUTPUTS)
def test_an_excerpt_moves_or_drops_positions(output):
    _, source, warnings = through(looped("wav"), output, start=500 / 44100, end=0.5)
    assert positions_in(source.metadata.chunks).loops == (Loop(500, 20500),)
    assert warnings == ["not kept: markers outside the excerpt"]
    _, source, warnings = through("a.wav", output, start=0.25)
    assert positions_in(source.metadata.chunks) == ((Marker(18975, "Chorus"),), (), Instrument(57))
    assert "loops" in warnings[0]


@each_to_each("a.flac", "a.mp3")
def test_an_excerpt_moves_or_drops_a_loop_in_tags(name, output):
    Path("a.wav").write_bytes(wav(tones(220.5), rate=44100))
    shell(f"{FFMPEG} -i a.wav -metadata LOOPSTART=5000 -metadata LOOPLENGTH=9000 {name}")
    tags = through(name, output, start=0.1)[1].metadata.tags
    assert (tags["loopstart"], tags["looplength"]) == ("590", "9000")
    _, source, warnings = through(name, output, end=0.2)
    assert "loopstart" not in source.metadata.tags and "LOOPSTART" in warnings[0]


def test_a_cue_sheet_stays_one_or_becomes_markers():
    Path("a.wav").write_bytes(wav(tones(440, 660), rate=44100))
    tracks = "TRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:00:30\n"
    Path("a.cue").write_text('FILE "a.wav" WAVE\n' + tracks)
    shell("flac -s --cuesheet a.cue a.wav")
    through("a.flac", "out.flac")
    listing = "metaflac --export-cuesheet-to=- {} | tail -n +2"
    assert shell(listing.format("out.flac")) == shell(listing.format("a.flac"))
    for output in OUTPUTS[:2]:
        markers = positions_in(through("a.flac", output)[1].metadata.chunks).markers
        assert markers == (Marker(0, "Track 1"), Marker(17640, "Track 2"))


def test_flac_to_flac_keeps_every_comment_and_picture():
    Path("a.wav").write_bytes(wav(tones(440), rate=44100))
    Path("a.png").write_bytes(PNG)
    comments = "-T ARTIST=Åse -T ARTIST=Bo -T Mood=' calm ' -T EMPTY= -T $'LYRICS=a\\nb=c'"
    shell(f"flac -s {comments} --picture a.png --picture '4||back||a.png' a.wav")
    assert through("a.flac", "out.flac")[2] == []
    listing = "metaflac --list --block-type=PICTURE {0} | grep -v -e last -e block; "
    listing += "metaflac --export-tags-to=- {0}"
    assert shell(listing.format("out.flac")) == shell(listing.format("a.flac"))


@each_to_each("a.flac", "a.mp3", "a.aiff", "a.m4a", "a.opus", "a.wv")
def test_other_programs_see_the_tags_and_the_cover(name, output):
    Path("a.wav").write_bytes(wav(tones(440), rate=44100))
    Path("a.png").write_bytes(PNG)
    tags = {"title": "Café", "album_artist": "Åse", "composer": "Bo"}
    flags = " ".join(f"-metadata {key}={value}" for key, value in tags.items())
    commands = {
        "a.opus": "opusenc --quiet --picture a.png --title Café --comment ALBUMARTIST=Åse "
        "--comment COMPOSER=Bo a.wav a.opus",
        "a.wv": "wavpack -q -w Title=Café -w 'Album Artist=Åse' -w Composer=Bo "
        "--write-binary-tag 'Cover Art (Front)=@a.png' a.wav",
    }
    usual = f"{FFMPEG} -i a.wav -i a.png -map 0 -map 1 -c:v copy -disposition:v attached_pic"
    shell("export LC_ALL=C.UTF-8; " + commands.get(name, f"{usual} -write_id3v2 1 {flags} {name}"))
    assert through(name, output)[2] == []
    written = Path(output).read_bytes()
    assert PNG in written and (output == "out.flac" or (b"TPE2" in written and b"TCOM" in written))
    seen = {key.lower(): value for key, value in probed(output, "format")["tags"].items()}
    # Where a WAV file has both kinds of tag, FFmpeg reads only the poorer.
    assert seen.items() >= ({"title": "Café"} if output == "out.wav" else tags).items()


def id3(*frames):
    body = b"".join(name + struct.pack(">IH", len(text), 0) + text for name, text in frames)
    return b"ID3\3\0\0" + struct.pack(">I", len(body)) + body


@pytest.mark.parametrize(
    ("genre", "name"), [(b"(17)", "Rock"), (b"8", "Jazz"), (b"(17)Rock", "Rock"), (b"1999", "1999")]
)
def test_genre_numbers_become_names_and_itunes_data_is_no_comment(genre, name):
    tag = id3(
        (b"TCON", b"\0" + genre), (b"COMM", b"\0engiTunNORM\0 0001"), (b"COMM", b"\0eng\0Fine")
    )
    tags = read(wav(tones(440), chunk(b"id3 ", tag)))[1].metadata.tags
    assert (tags["genre"], tags["comment"]) == (name, "Fine")


def test_whatever_is_lost_is_named_in_one_warning():
    Path("a.wav").write_bytes(wav(tones(440), chunk(b"iXML", b"<a/>"), chunk(b"acid", bytes(24))))
    assert through("a.wav", "out.aiff")[2] == ["not kept: the iXML chunk; the acid chunk"]
    odd = Path("out.aiff").read_bytes()[8:] + big(b"APPL", b"odd!") + big(b"basc", bytes(8))
    assert read(big(b"FORM", odd))[1].warnings == ["not kept: the APPL chunk; the basc chunk"]
