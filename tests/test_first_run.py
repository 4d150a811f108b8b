"""What a newcomer is likely to try, and the help that they get."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import click
import numpy as np
import pytest

from spmp_cli import Dictionary, Settings, SettingsError, encode_file, info
from spmp_cli.cli import options
from tests.audio.programs import need
from tests.signals import ROOT, music, needs_posix, spmp, wav

# The real Python, which claims to be the one that comes with macOS.
OLD_PYTHON = f"""#!/bin/sh
test "$1" = --version && echo Python 3.9.6 && exit
test "$1" = -c && exec {sys.executable} -c "import sys; sys.version_info = (3, 9, 6); $2"
mkdir -p .venv/bin; exit 1
"""


def write_old_python(path):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(OLD_PYTHON)
    Path(path).chmod(0o755)


def make(*arguments):
    need("make")
    for name in ("Makefile", "pyproject.toml", "setup.py"):
        shutil.copy(ROOT / name, name)
    os.mkdir("spmp_cli")
    # The variables of a `make test` above us would override ours.
    environment = {**os.environ, "MAKEFLAGS": ""}
    return subprocess.run(["make", *arguments], capture_output=True, text=True, env=environment)


@needs_posix("make")
def test_an_old_python_is_refused_before_anything_is_made():
    write_old_python("old-python")
    result = make("demo", "PYTHON=./old-python")
    assert result.returncode and not Path(".venv").exists()
    assert "3.10 or newer" in result.stderr and "make demo PYTHON=" in result.stderr


@needs_posix("make")
def test_an_environment_of_an_old_python_is_made_anew():
    write_old_python(".venv/bin/python")
    assert "-m venv --clear .venv" in make("--dry-run", "demo").stdout


@needs_posix("make")
def test_an_environment_on_windows_is_made_only_once():
    os.makedirs(".venv/Scripts")
    os.symlink(sys.executable, ".venv/Scripts/python.exe")
    planned = make("--dry-run", "demo", "OS=Windows_NT").stdout
    assert "spmp encode" in planned and "-m venv" not in planned


def test_the_tests_do_not_demand_pyav():
    command = [sys.executable, ROOT / ".ci/extra.py", "test"]
    packages = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "pytest-xdist" in packages and not [name for name in packages if name.startswith("av")]


@pytest.mark.parametrize(
    "arguments", [["-c", "from spmp_cli import encode"], ["-m", "spmp_cli", "encode", "a.wav"]]
)
def test_python_in_an_uncompiled_checkout_says_what_to_do(arguments):
    if not (ROOT / "spmp_cli").is_dir():
        pytest.skip("needs the source folder")
    compiled = shutil.ignore_patterns("*.so", "*.pyd", "__pycache__")
    shutil.copytree(ROOT / "spmp_cli", "spmp_cli", ignore=compiled)
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    last_line = result.stderr.splitlines()[-1]
    assert "source folder" in last_line and last_line.endswith("pip install -e .")


@pytest.mark.parametrize(
    ("name", "advice"),
    [("c.csv", "--atoms"), ("c.NPZ", "--atoms"), ("c.json", "--json"), ("c.png", "--plot")],
)
def test_an_output_named_as_a_report_points_to_that_command(name, advice):
    Path("a.wav").write_bytes(wav(music(3000)))
    (warning,) = encode_file("a.wav", name).warnings
    assert "is a .spmp file" in warning and f"spmp report {advice}" in warning


@pytest.mark.parametrize(
    "convert",
    [options.seconds, options.kilobits, options.size_or("auto"), options.ending_in(".png")],
)
def test_an_options_error_does_not_depend_on_click_to_pass_its_text_on(convert):
    """click 8.2.0 replaces the text of a ValueError by the value alone."""
    with pytest.raises(click.BadParameter, match=r"'soon' (is|must)"):
        convert("soon")


def test_names_may_have_capitals():
    Path("a.wav").write_bytes(wav(music(3000)))
    spmp("encode", "a.wav", "--method", "SPMP", "--dictionary", "Cosine", "--block-size", "AUTO")
    assert info("a.spmp").method == "spmp"
    assert Settings(method="OMP", moment_snr_db="Off") == Settings(
        method="omp", moment_snr_db="off"
    )


@pytest.mark.parametrize("name", Settings.__dataclass_fields__)
def test_an_array_as_a_setting_is_refused_by_name_in_one_line(name):
    with pytest.raises(SettingsError, match=rf"\A{name} [^\n]*\Z"):
        Settings(**{name: np.eye(8)})


def test_oomp_refuses_fourier_atoms_before_any_work():
    with pytest.raises(SettingsError, match="come in pairs"):
        Settings(method="oomp", dictionary="fourier")


def test_a_dictionary_must_be_given_by_its_name():
    with pytest.raises(SettingsError, match="takes a name"):
        Settings(dictionary=Dictionary(64))
