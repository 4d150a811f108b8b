"""Speaker layouts. Inside spmp, channels are in the order of a WAV file's channel mask."""

import struct
from typing import NamedTuple

# In the order of the mask's bits. b is back, s is side and T is top.
SPEAKERS = "L R C LFE Lb Rb Lc Rc Cb Ls Rs T TL TC TR TLb TCb TRb".split()  # noqa: SIM905
FFMPEG_NAMES = dict(
    zip(
        "FL FR FC LFE BL BR FLC FRC BC SL SR TC TFL TFC TFR TBL TBC TBR".split(),  # noqa: SIM905
        SPEAKERS,
        strict=True,
    )
)
VORBIS_ORDERS = {
    3: "L C R", 4: "L R Lb Rb", 5: "L C R Lb Rb", 6: "L C R Lb Rb LFE", 7: "L C R Ls Rs Cb LFE",
    8: "L C R Ls Rs Lb Rb LFE",
}  # fmt: skip
FLAC_MASKS = {1: 0x4, 2: 0x3, 3: 0x7, 4: 0x33, 5: 0x607, 6: 0x60F, 7: 0x70F, 8: 0x63F}

# Core Audio's layouts, in CAF and AIFF, by the top half of their tags. Its own bitmap puts a lone
# surround pair at the back.
USE_LABELS, USE_BITMAP, B_FORMAT, DISCRETE, UNKNOWN = 0, 1, 107, 147, 0xFFFF
CORE_AUDIO_ORDERS = {
    100: "C", 101: "L R", 102: "L R", 103: "L R", 106: "L R", 108: "L R Lb Rb",
    109: "L R Lb Rb C", 110: "L R Lb Rb C Cb", 111: "L R Lb Rb C Cb Ls Rs",
    112: "L R Lb Rb TL TR TLb TRb", 113: "L R C", 114: "C L R", 115: "L R C Cb", 116: "C L R Cb",
    117: "L R C Lb Rb", 118: "L R Lb Rb C", 119: "L C R Lb Rb", 120: "C L R Lb Rb",
    121: "L R C LFE Lb Rb", 122: "L R Lb Rb C LFE", 123: "L C R Lb Rb LFE", 124: "C L R Lb Rb LFE",
    125: "L R C LFE Ls Rs Cb", 126: "L R C LFE Lb Rb Lc Rc", 127: "C Lc Rc L R Lb Rb LFE",
    128: "L R C LFE Ls Rs Lb Rb", 129: "L R Lb Rb C LFE Lc Rc", 131: "L R Cb", 132: "L R Ls Rs",
    133: "L R LFE", 134: "L R LFE Cb", 135: "L R LFE Lb Rb", 136: "L R C LFE",
    137: "L R C LFE Cb", 138: "L R Lb Rb LFE", 139: "L R Ls Rs C Cb", 140: "L R Ls Rs C Lb Rb",
    141: "C L R Ls Rs Cb", 142: "C L R Ls Rs Cb LFE", 143: "C L R Ls Rs Lb Rb",
    144: "C L R Ls Rs Lb Rb Cb", 148: "L R Ls Rs C Lc Rc", 149: "C LFE", 150: "L C R",
    151: "L C R Cb", 152: "L C R LFE", 153: "L R Cb LFE", 154: "L C R Cb LFE",
    185: "L R Lb Rb", 186: "L R C Lb Rb", 187: "L R C LFE Lb Rb", 188: "L R C LFE Cb Ls Rs",
    189: "L R C LFE Lb Rb Ls Rs",
}  # fmt: skip
MAX_LAYOUT_BYTES = 8192
REAR_LABELS, MONO_LABEL, B_FORMAT_LABELS = (33, 34), 42, [200, 201, 202, 203]


class Layout(NamedTuple):
    """`order[n]` is the stored channel that becomes channel n; empty if none moves."""

    mask: int | None = None
    ambisonic: bool = False
    order: tuple[int, ...] = ()
    lost: tuple[str, ...] = ()


UNNAMEABLE = Layout(lost=("the speaker layout, which a WAV mask cannot express",))


def layout_of(speakers: list[str]) -> Layout:
    if not set(speakers) <= set(SPEAKERS) or len(set(speakers)) < len(speakers):
        return Layout() if set(speakers) == {"NONE"} else UNNAMEABLE
    bits = list(map(SPEAKERS.index, speakers))
    order = sorted(range(len(bits)), key=bits.__getitem__)
    return Layout(
        sum(1 << bit for bit in bits), False, (tuple(order) if bits != sorted(bits) else ())
    )


def core_audio_layout(body: bytes, channels: int, by_ffmpeg: bool) -> Layout:
    """From a CAF's chan chunk, or an AIFF's CHAN. Plain mono and stereo need no mask.

    FFmpeg picks a tag by its speakers alone, and leaves the samples in WAV's order.
    """
    tag, _, bitmap, count = struct.unpack(">HHII", body[:12].ljust(12, b"\0"))
    places = range(12, min(len(body), 12 + 20 * min(count, channels + 1)), 20)
    labels = [int.from_bytes(body[place : place + 4], "big") for place in places]
    if tag == B_FORMAT or (tag, labels) == (USE_LABELS, B_FORMAT_LABELS):
        return Layout(0, True)
    if tag in (DISCRETE, UNKNOWN) or (tag == USE_LABELS and not any(labels)):
        return Layout()
    if tag == USE_BITMAP:
        speakers = [name for bit, name in enumerate(SPEAKERS) if bitmap >> bit & 1]
    elif tag == USE_LABELS:
        names = dict(enumerate(SPEAKERS, 1)) | {MONO_LABEL: "C"}
        if set(labels) & set(REAR_LABELS):
            names |= {5: "Ls", 6: "Rs", **dict(zip(REAR_LABELS, ("Lb", "Rb"), strict=True))}
        speakers = [names.get(label, "?") for label in labels]
    else:
        speakers = CORE_AUDIO_ORDERS.get(tag, "?").split()
        if by_ffmpeg and speakers != ["?"]:
            speakers.sort(key=SPEAKERS.index)
    layout = layout_of(speakers) if len(speakers) == channels else UNNAMEABLE
    return layout._replace(mask=None) if is_plain(layout.mask, channels) else layout


def core_audio_body(mask: int | None, ambisonic: bool, channels: int) -> bytes | None:
    """The mirror of `core_audio_layout`: empty if nothing need be said, None if it cannot be."""
    if ambisonic:
        return struct.pack(">HHII", B_FORMAT, 4, 0, 0) if channels == 4 else None
    if not mask or is_plain(mask, channels):
        return b""
    whole = mask.bit_count() == channels and not mask >> len(SPEAKERS)
    return struct.pack(">HHII", USE_BITMAP, 0, mask, 0) if whole else None


def is_plain(mask: int | None, channels: int) -> bool:
    return channels in (1, 2) and mask == FLAC_MASKS[channels]
