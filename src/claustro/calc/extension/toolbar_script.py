"""The toolbar's tips and drop-down lists, which LibreOffice's configuration cannot state.

Like `script.py`, it runs in LibreOffice's own Python, and the build copies it into the extension.
It starts nothing: a click goes on to the command that the menu has for the same button.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.frame import XDispatch, XDispatchProvider
from com.sun.star.lang import XInitialization

SETTINGS = json.loads(Path(__file__).with_name("toolbar.json").read_text(encoding="utf-8"))
TOOLS = SETTINGS["tools"]


class Tools(unohelper.Base, XInitialization, XDispatchProvider, XDispatch):
    def __init__(self, context: Any) -> None:
        self._context = context
        self._frame: Any = None

    def initialize(self, arguments: tuple[Any, ...]) -> None:
        self._frame = arguments[0]

    def queryDispatch(self, url: Any, target: str, flags: int) -> Tools | None:
        return self if url.Complete in TOOLS else None

    def queryDispatches(self, requests: tuple[Any, ...]) -> tuple[Tools | None, ...]:
        return tuple(self.queryDispatch(each.FeatureURL, "", 0) for each in requests)

    def addStatusListener(self, listener: Any, url: Any) -> None:
        tool = TOOLS[url.Complete]
        if "choices" in tool:
            labels = uno.Any("[]string", tuple(tool["choices"]))
            _tell(listener, url, "SetList", "List", labels)
        _tell(listener, url, "SetQuickHelpText", "HelpText", tool["tip"])

    def removeStatusListener(self, listener: Any, url: Any) -> None:
        """Do nothing, since no listener is kept."""

    def dispatch(self, url: Any, arguments: tuple[Any, ...]) -> None:
        tool = TOOLS[url.Complete]
        if "choices" in tool:
            given = {each.Name: each.Value for each in arguments}
            command = tool["choices"].get(given.get("Text"))
        else:
            command = tool["command"]
        if command:
            # The arguments go along, since they tell a link in a workbook from a click.
            helper = self._context.getServiceManager().createInstanceWithContext(
                "com.sun.star.frame.DispatchHelper", self._context
            )
            helper.executeDispatch(self._frame, command, "_self", 0, arguments)


def _tell(listener: Any, url: Any, command: str, name: str, value: Any) -> None:
    argument = uno.createUnoStruct("com.sun.star.beans.NamedValue", name, value)
    event = uno.createUnoStruct("com.sun.star.frame.FeatureStateEvent")
    event.FeatureURL, event.IsEnabled = url, True
    event.State = uno.createUnoStruct("com.sun.star.frame.ControlCommand", command, (argument,))
    listener.statusChanged(event)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Tools, SETTINGS["service"], (SETTINGS["service"],))
