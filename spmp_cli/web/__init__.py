"""The decoder in JavaScript, and the offline page that plays a file with it."""

import base64
import hashlib
import html
import re
from importlib.resources import files
from string import Template

# A page that is opened as a file cannot load modules, so each script is these in order.
WORKER = ("spmp.mjs", "tags.js", "wav.js", "worker.js")
SCRIPT = ("recording.js", "playback.js", "picture.js", "facts.js", "player.js", "controls.js")
# What a report fills in. The empty player has none of them.
SLOTS = ("notes", "facts", "byte_use", "figures", "report", "coded")


def page(title: str = "spmp player", **slots: str) -> bytes:
    """The `title` is text. The `slots` are HTML, in which any text is escaped already."""
    script = _joined(SCRIPT)
    template = Template(_text_of("page.html"))
    return template.substitute(
        dict.fromkeys(SLOTS, "") | slots,
        title=html.escape(title),
        worker=_joined(WORKER),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    ).encode()


def _joined(names: tuple[str, ...]) -> str:
    modules = "".join(map(_text_of, names))
    return '"use strict";\n' + re.sub(r"^(import .*;\n|export )", "", modules, flags=re.MULTILINE)


def _text_of(name: str) -> str:
    return files(__package__).joinpath(name).read_text("utf-8")
