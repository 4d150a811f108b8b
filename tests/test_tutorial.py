import re
import shlex
from pathlib import Path

import numpy as np

from spmp_cli import decode
from tests.signals import ROOT, read_audio, spmp


def test_the_tutorial_does_what_it_says():
    names, text = {}, (ROOT / "docs/tutorial.md").read_text()
    for language, code in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "python":
            exec(code, names)
        else:
            for line in code.splitlines():
                spmp(*shlex.split(line)[1:])
    decoded, snr_db = decode(Path("clip.spmp").read_bytes()).samples, names["snr_db"]
    assert np.array_equal(read_audio("edited.wav"), decoded)
    assert abs(names["whole"] - decoded).max() <= 2**-16
    powers = abs(np.fft.rfft(read_audio("low.wav")[:, 0])) ** 2
    assert powers[630:].sum() < 0.01 * powers.sum()
    assert snr_db(names["best"]) > snr_db(names["largest"]) + 1
    assert snr_db(names["noisy"][:, None]) < 10.1 and snr_db(names["cleaned"]) > 20
