"""Prints the packages that one of the installed spmp's extras needs, as requirements for pip."""

import re
import sys
from importlib.metadata import requires

for line in requires("spmp") or []:
    wanted, found = re.subn(rf"extra == .{sys.argv[1]}.$", 'python_version > "3"', line)
    if found:
        print(wanted)
