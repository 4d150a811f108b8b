"""Plays through the waveOut functions that come with Windows."""

import ctypes
import struct
import time
from collections import deque
from collections.abc import Iterable
from typing import Any

from spmp_cli.audio.samples import SAMPLE_BYTES
from spmp_cli.audio.source import Shape
from spmp_cli.errors import OutputError

DEFAULT_DEVICE, DONE = 0xFFFFFFFF, 1
# So many runs wait at the device while the next is decoded.
QUEUED = 3
POLL_SECONDS = 0.02


class WaveHeader(ctypes.Structure):
    _fields_ = (
        ("data", ctypes.c_char_p), ("size", ctypes.c_uint32), ("recorded", ctypes.c_uint32),
        ("user", ctypes.c_void_p), ("flags", ctypes.c_uint32), ("loops", ctypes.c_uint32),
        ("next", ctypes.c_void_p), ("reserved", ctypes.c_void_p),
    )  # fmt: skip


def play(winmm: Any, shape: Shape, runs: Iterable[bytes]) -> None:
    """`winmm` is that library, and `runs` are int16 or float32 as WAV stores them."""
    width, device = SAMPLE_BYTES[shape.sample_format], ctypes.c_void_p()
    frame_bytes, tag = width * shape.channels, 3 if "float" in shape.sample_format else 1
    byte_rate = min(frame_bytes * shape.sample_rate, 0xFFFFFFFF)
    form = struct.pack(
        "<HHIIHHH", tag, shape.channels, shape.sample_rate, byte_rate, frame_bytes, 8 * width, 0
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
