"""Runs the JavaScript decoder."""

import json
import os
import subprocess
from importlib.resources import files
from pathlib import Path

import numpy as np

from tests.audio.programs import need

DECODER = files("spmp_cli.web").joinpath("spmp.mjs")


def decoded_in_node(coded, with_atoms=False):
    """For each file's bytes, what run_decoder.mjs prints, with any `samples`."""
    need("node")
    for number, data in enumerate(coded):
        Path(f"{number}.spmp").write_bytes(data)
    Path("list").write_text("\n".join(f"{number}.spmp" for number in range(len(coded))))
    command = ["node", Path(__file__).with_name("run_decoder.mjs"), str(DECODER), "list"]
    env = {**os.environ, "WITH_ATOMS": "1" * with_atoms}
    lines = subprocess.run(command, stdout=subprocess.PIPE, check=True, env=env).stdout.splitlines()
    results = list(map(json.loads, lines))
    for number, result in enumerate(results):
        if "error" not in result:
            result["samples"] = np.fromfile(f"{number}.f64").reshape(result["channels"], -1).T
    return results
