"""Runs on Windows: starts a program, presses its buttons in turn, and prints each window's texts.

    python user.py PROGRAM BUTTON...

It waits for each button to be shown and enabled, and then for the program to end.
"""

import ctypes
import json
import subprocess
import sys
import time
from ctypes import wintypes

_WM_GETTEXT, _BM_CLICK = 0x0D, 0xF5
_PATIENCE = 900  # seconds


def visible(enumerate_windows, *parent):
    found = []

    @ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
    def collect(window, _):
        found.append(window)
        return True

    enumerate_windows(*parent, collect, 0)
    return list(filter(user32.IsWindowVisible, found))


def text_of(window):
    text = ctypes.create_unicode_buffer(2000)
    user32.SendMessageW(window, _WM_GETTEXT, len(text), text)
    return text.value.replace("&", "")


def press(label):
    """Return the texts of the window in which the button was found."""
    deadline = time.monotonic() + _PATIENCE
    while time.monotonic() < deadline:
        for window in visible(user32.EnumWindows):
            controls = visible(user32.EnumChildWindows, window)
            for control in filter(user32.IsWindowEnabled, controls):
                if user32.IsWindowEnabled(window) and text_of(control) == label:
                    time.sleep(0.5)  # the buttons come before the rest of a page
                    controls = visible(user32.EnumChildWindows, window)
                    texts = list(filter(None, map(text_of, [window, *controls])))
                    user32.PostMessageW(control, _BM_CLICK, 0, 0)
                    time.sleep(0.5)
                    return texts
        time.sleep(0.5)
    raise TimeoutError(label)


if __name__ == "__main__":
    user32 = ctypes.windll.user32
    program = subprocess.Popen(sys.argv[1:2])
    for button in sys.argv[2:]:
        print(json.dumps(press(button)), flush=True)
    sys.exit(program.wait())
