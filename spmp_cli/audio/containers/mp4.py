"""M4A, with ALAC or AAC, through PyAV."""

from typing import Any

from spmp_cli.audio.decoders import pyav
from spmp_cli.audio.intake import MAX_PARTS, Intake, joined_on
from spmp_cli.audio.metadata.model import PICTURE
from spmp_cli.audio.metadata.pictures import Picture
from spmp_cli.audio.metadata.positions import Marker, Positions, position_chunks
from spmp_cli.audio.window import Window

# FFmpeg's names for tags. Those with none describe the container or the encoder's padding.
NAMES = {
    "album_artist": "ALBUMARTIST", "track": "TRACKNUMBER", "disc": "DISCNUMBER",
    "major_brand": "", "minor_version": "", "compatible_brands": "", "iTunSMPB": "",
}  # fmt: skip
# Where ALAC's own header gives the depth.
ALAC_DEPTH = 17


def _is_whole(window: Window, start: int) -> bool:
    """Whether the boxes end with the file."""
    offset = start
    for _ in range(100 * MAX_PARTS):  # a fragmented file has two for every few seconds
        head = window.read(offset, 16)
        size = int.from_bytes(head[:4], "big")
        size = int.from_bytes(head[8:], "big") if size == 1 else size
        if size < 8 or not head[4:8].isalnum():
            break
        if head[4:8] == b"ftyp" and offset > start:
            raise joined_on(offset)
        offset += size
    return offset <= window.end


def read(window: Window, start: int, intake: Intake) -> None:
    whole = _is_whole(window, start)
    with window.spliced([range(start, window.end)]) as part:
        with pyav.opened(part, "mp4", "M4A (AAC or ALAC)", intake) as container:
            for stream in container.streams.audio[:1]:
                codec = stream.codec_context
                header = (codec.extradata or b"") if codec and codec.name == "alac" else b""
                pyav.decode(container, intake, sum(header[ALAC_DEPTH : ALAC_DEPTH + 1]), True)
                _trim_padding(stream, intake, lossless=bool(header))
            if len(container.streams.audio) != 1:
                pyav.decode(container, intake, None)  # which refuses
        if intake.keep_metadata:
            with pyav.opened(part, "mp4", "M4A", intake) as container:
                _take_metadata(container, intake)
    if not whole:
        intake.warn_cut_short()


def _trim_padding(stream: Any, intake: Intake, lossless: bool) -> None:
    """AAC fills its last packet, and only the track's duration tells how far."""
    if intake.source and stream.duration and not lossless:
        frames = round(stream.duration * stream.time_base * intake.source.sample_rate)
        if 0 < intake.frames - frames < stream.codec_context.frame_size:
            intake.rewind(frames)


def _take_metadata(container: Any, intake: Intake) -> None:
    for key, value in container.metadata.items():
        if (name := NAMES.get(key, key.upper())) and intake.wants(len(value)):
            intake.comments.append((name, value))
    for stream in container.streams.video:
        if not stream.disposition & type(stream.disposition).attached_pic:
            intake.dropped.append("the video")
        elif (packet := next(container.demux(stream))).size and intake.wants(packet.size):
            intake.blocks.append((PICTURE, Picture.of_image(bytes(packet)).block()))
        container.seek(0)
    intake.dropped += ["the subtitles"] * bool(container.streams.subtitles)
    rate = intake.source.sample_rate if intake.source else 1
    markers = [
        Marker(round(one["start"] * one["time_base"] * rate), one["metadata"].get("title", ""))
        for one in container.chapters()[:MAX_PARTS]
        if one["time_base"]
    ]
    chunks, lost = position_chunks(Positions(tuple(markers)), rate)
    intake.chunks += chunks
    intake.dropped += lost
