"""The files around the package."""

import re

import pytest

from tests.audio import programs
from tests.signals import ROOT


@pytest.mark.parametrize("name", ["Makefile", "pyproject.toml", ".ci/run", ".ci/try-newest"])
def test_nothing_is_fetched_by_our_name(name):
    """On PyPI it is someone else's."""
    text = (ROOT / name).read_text(encoding="utf-8")
    assert not re.search(r"\bspmp\[|(install|\(PIP\))[^\n]* ['\"]?spmp\b", text)


def test_a_test_skips_only_for_a_program_that_it_runs(monkeypatch):
    programs.need("bash")
    monkeypatch.setattr(programs.shutil, "which", lambda name: name != "faad")
    try:
        assert programs.shell("echo faad x.flac").split() == [b"faad", b"x.flac"]
    except pytest.skip.Exception:
        pytest.fail("it skipped")
    with pytest.raises(pytest.skip.Exception, match="needs faad"):
        programs.shell("true; faad x")
