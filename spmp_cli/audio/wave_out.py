"""Plays through the waveOut functions that come with Windows."""

import ctypes
import time
from collections import deque
from collections.abc import Iterable
from typing import Any

from spmp_cli.audio.containers.wav.writing import format_body
from spmp_cli.audio.metadata.speakers import FLAC_MASKS
from spmp_cli.audio.source import Shape
from spmp_cli.errors import OutputError

DEFAULT_DEVICE, DONE = 0xFFFFFFFF, 1
FORM_BYTES = 18  # the least that Windows reads of a format
# So many runs wait at the device while the next is decoded.
QUEUED = 3
POLL_SECONDS = 0.02


class WaveHeader(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_char_p), ("size", ctypes.c_uint32), ("recorded", ctypes.c_uint32),
        ("user", ctypes.c_void_p), ("flags", ctypes.c_uint32), ("loops", ctypes.c_uint32),
        ("next", ctypes.c_void_p), ("reserved", ctypes.c_void_p),
    )  # fmt: skip


def play(winmm: Any, shape: Shape, runs: Iterable[bytes], channel_mask: int | None = None) -> None:
    """`winmm` is that library, and `runs` are int16 or float32 as WAV stores them."""
    # More than two channels need the extensible form, whose mask names their speakers.
    mask = (channel_mask or FLAC_MASKS.get(shape.channels)) if shape.channels > 2 else None
    form, device = (
        format_body(shape, mask, ambisonic=False).ljust(FORM_BYTES, b"\0"),
        ctypes.c_void_p(),
    )
    _check(winmm.waveOutOpen(ctypes.pointer(device), DEFAULT_DEVICE, form, None, None, 0))
    queue, size = deque[WaveHeader](), ctypes.sizeof(WaveHeader)

    def wait_for_first() -> None:
        while not queue[0].flags & DONE:
            time.sleep(POLL_SECONDS)
        winmm.waveOutUnprepareHeader(device, ctypes.pointer(queue.popleft()), size)

    try:
        for run in runs:
            if len(queue) == QUEUED:
                wait_for_first()
            queue.append(header := WaveHeader(run, len(run)))
            _check(winmm.waveOutPrepareHeader(device, ctypes.pointer(header), size))
            _check(winmm.waveOutWrite(device, ctypes.pointer(header), size))
        while queue:
            wait_for_first()
    finally:
        winmm.waveOutReset(device)
        for header in queue:
            winmm.waveOutUnprepareHeader(device, ctypes.pointer(header), size)
        winmm.waveOutClose(device)


def _check(code: int) -> None:
    if code:
        raise OutputError(
            f"Windows has no sound device that plays this audio (waveOut error {code})"
        )
