"""Streams decoded audio to another program, or on Windows to the system, which plays it."""

import contextlib
import subprocess
from collections.abc import Iterable

from spmp_cli import system
from spmp_cli.arrays import Floats
from spmp_cli.audio import wave_out
from spmp_cli.audio.files import File, open_coded
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.samples import rounded, to_bytes
from spmp_cli.audio.source import Shape
from spmp_cli.audio.writer import write_audio
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.errors import OutputError
from spmp_cli.parallel.workers import Workers
from spmp_cli.timespan import frame_range

# Programs that play a WAV file from stdin, with their arguments. ffplay comes last, since it exits
# with 0 even if it finds no device.
PLAYERS = {
    "mpv": "--no-video --quiet --no-input-terminal -",
    "play": "-q -t wav -",
    "aplay": "-q -",
    "ffplay": "-nodisp -autoexit -loglevel error -i pipe:0",
}
# aplay does not know RF64, the WAV for over 4 GiB. So it gets more bytes than this with no header.
LONGEST_FOR_APLAY = 1 << 31


def play_file(source: File, start: float | None, end: float | None) -> None:
    """Returns when the player ends. It gets 16 bits or float32, which all of them take."""
    with open_coded(source) as stream, Workers(1) as workers:
        decoder = Decoder(stream)
        header, stored = decoder.header, decoder.records.metadata
        first, stop = frame_range(start, end, header.frames, header.sample_rate)
        sample_format = "int16" if header.sample_format in ("uint8", "int16") else "float32"
        shape = header.shape._replace(frames=stop - first, sample_format=sample_format)
        runs = (rounded(run, sample_format) for run in decoder.samples(workers, first, stop))
        if name := next(filter(system.program_on_path, PLAYERS), None):
            _through(name, shape, stored.channel_mask, runs)
        elif library := system.sound_library():
            packed = (to_bytes(run, sample_format) for run in runs)
            wave_out.play(library, shape, packed, stored.channel_mask)
        else:
            raise OutputError(
                f"there is no player on the PATH ({', '.join(PLAYERS)}): "
                "install mpv, sox, alsa-utils or ffmpeg"
            )


def _through(name: str, shape: Shape, channel_mask: int | None, runs: Iterable[Floats]) -> None:
    arguments, bare = PLAYERS[name], name == "aplay" and shape.pcm_bytes > LONGEST_FOR_APLAY
    if bare:
        kind = "S16_LE" if shape.sample_format == "int16" else "FLOAT_LE"
        arguments = f"-t raw -f {kind} -c {shape.channels} -r {shape.sample_rate} {arguments}"
    player = subprocess.Popen(
        [system.program_on_path(name) or name, *arguments.split()], stdin=subprocess.PIPE
    )
    assert player.stdin is not None
    try:
        # The pipe closes if the listener quits.
        with contextlib.suppress(BrokenPipeError), system.writing_to_pipe(), player.stdin as pipe:
            if bare:
                pipe.writelines(to_bytes(run, shape.sample_format) for run in runs)
            else:
                write_audio(pipe, "WAV", shape, Metadata(channel_mask=channel_mask), runs)
        if code := player.wait():
            raise OutputError(f"{name} failed with exit code {code}")
    finally:
        player.terminate()
        player.wait()
