"""Prints the packages that one of the project's extras needs, as requirements for pip."""

import sys
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    from pip._vendor import tomli as tomllib

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))
print(*project["project"]["optional-dependencies"][sys.argv[1]], sep="\n")
