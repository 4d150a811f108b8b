import subprocess
import sys

import pytest

from tests.signals import ROOT


def test_imports_run_one_way():
    """The contracts are in pyproject.toml."""
    pytest.importorskip("grimp", exc_type=ImportError)  # Wine lacks a library that it needs
    code = "from importlinter.cli import lint_imports as lint; exit(lint(no_cache=True))"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
