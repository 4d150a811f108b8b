"""Runs a script in a page from a disk, in Firefox and in WebKit. `python3 engines.py` is WebKit."""

import contextlib
import json
import socket
import subprocess
import sys
import time
from pathlib import Path

SECONDS = 120
PREFERENCES = {"marionette.port": 0, "media.autoplay.default": 0, "network.proxy.type": 0}


def in_firefox(url, script):
    """Through Marionette, Firefox's own remote control, whose messages are counted JSON."""
    (profile := Path("profile").absolute()).mkdir()
    lines = (f'user_pref("{name}", {value});' for name, value in PREFERENCES.items())
    (profile / "user.js").write_text("\n".join(lines))
    command = "firefox-esr", "--headless", "--marionette", "--offline", "--profile", profile
    with contextlib.ExitStack() as stack:
        stack.callback(stack.enter_context(subprocess.Popen(command)).terminate)
        port, deadline = profile / "MarionetteActivePort", time.monotonic() + SECONDS
        while not (port.exists() and port.read_text()):
            assert time.monotonic() < deadline, "Firefox did not start"
            time.sleep(0.1)
        address = "127.0.0.1", int(port.read_text())
        line = stack.enter_context(socket.create_connection(address, SECONDS))
        replies = stack.enter_context(line.makefile("rb"))

        def reply():
            return json.loads(replies.read(int(b"".join(iter(lambda: replies.read(1), b":")))))

        def ask(name, **parameters):
            message = json.dumps([0, 0, f"WebDriver:{name}", parameters]).encode()
            line.sendall(b"%d:%s" % (len(message), message))
            _, _, error, result = reply()
            assert not error, error
            return result

        reply()
        ask("NewSession", timeouts={"script": 1000 * SECONDS})
        ask("Navigate", url=url)
        return json.loads(ask("ExecuteScript", script=script, args=[])["value"])


def in_webkit(url, script):
    """Only the system's Python has the bindings."""
    command = "xvfb-run", "-a", "/usr/bin/python3", __file__, url
    return json.loads(subprocess.check_output(command, input=script, text=True, timeout=SECONDS))


def _webkit(url, script):
    import gi

    gi.require_version("WebKit2", "4.1")
    from gi.repository import Gtk, WebKit2

    def finish(view, result):
        try:
            print(view.call_async_javascript_function_finish(result).to_string())
        finally:
            Gtk.main_quit()

    def start(view, event):
        if event == WebKit2.LoadEvent.FINISHED:
            view.call_async_javascript_function(script, -1, None, None, None, None, finish)

    window, view = Gtk.Window(default_width=1000, default_height=800), WebKit2.WebView()
    window.add(view)
    window.show_all()
    view.connect("load-changed", start)
    view.load_uri(url)
    Gtk.main()


if __name__ == "__main__":
    _webkit(sys.argv[1], sys.stdin.read())
