"""appscript and macOS, as far as xlwings' `_xlmac.py` reaches them."""

import struct
import subprocess
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import MagicMock

from pyopenvba.exceptions import VBARuntimeError
from xlwings import mac_dict

from tests.excel.stand_in import apple_terms as terms
from tests.excel.stand_in.apple_events import Events, Keyword
from tests.excel.stand_in.layers import load_layer, module
from tests.excel.stand_in.model import NotInExcel

EXCEL_PID = 4242
NOT_PERMITTED, _NO_SUCH_OBJECT, _TIMED_OUT = -1743, -1728, -1712
CONTAINER = "Library/Containers/com.microsoft.Excel/Data"
_NAMES = {*dict(mac_dict.properties), *dict(mac_dict.elements)}
_PARAMETERS = {name: {*dict(parameters), "timeout"} for name, _, parameters in mac_dict.commands}


class CommandError(Exception):
    def __init__(self, errornumber, text=""):
        super().__init__(text)
        self.errornumber = errornumber


class _Keywords:
    """As in appscript, any name makes a keyword. A wrong one fails when it is sent."""

    def __getattr__(self, name):
        return Keyword(name)


class Reference:
    def __init__(self, mac, path=()):
        self._mac, self._path = mac, path

    def __getattr__(self, name):
        if name in _PARAMETERS:
            return partial(self._mac.send, self._path, name)
        if name == "before":  # where `make` puts a sheet; before the active one is all we model
            return None
        if name not in _NAMES:
            raise NotInExcel(f"Excel's AppleScript dictionary has no «{name}»")
        return Reference(self._mac, (*self._path, (name, None)))

    def __getitem__(self, key):
        return Reference(self._mac, (*self._path[:-1], (self._path[-1][0], key)))

    @property
    def AS_appdata(self):
        pid = SimpleNamespace(data=struct.pack("i", EXCEL_PID))
        address = SimpleNamespace(addressdesc=SimpleNamespace(coerce=lambda kind: pid))
        return SimpleNamespace(target=lambda: address)


class Mac:
    """Loads the layer once. `attach` points it at a running stand-in."""

    def __init__(self):
        reference = module("appscript.reference", CommandError=CommandError, Reference=Reference)
        additions = SimpleNamespace(activate=lambda: None, display_alert=self._display_alert)
        self.modules = [
            module(
                "appscript",
                app=self._app,
                its=MagicMock(),
                k=_Keywords(),
                mactypes=None,
                reference=reference,
            ),
            reference,
            module("aem", kae=SimpleNamespace(typeKernelProcessID=b"kpid")),
            module("osax", OSAX=lambda pid: additions),
            module("psutil", process_iter=list),
        ]
        self.layer = load_layer("_xlmac", self.modules)
        self.layer.subprocess = SimpleNamespace(check_output=_lsappinfo)

    def attach(self, model, monkeypatch):
        self.model, self.events = model, Events(model)
        self.alerts, self.access_requests, self.is_permitted = [], [], True
        self.questions, self.answer = [], False
        (Path.home() / CONTAINER).mkdir(parents=True, exist_ok=True)
        run = subprocess.run

        def run_or_alert(command, **options):
            if command[0] != "osascript":
                return run(command, **options)
            return self.alerts.append(command[-1])

        monkeypatch.setattr(subprocess, "run", run_or_alert)

    def send(self, path, command, *direct, **named):
        if unknown := named.keys() - _PARAMETERS[command]:
            raise NotInExcel(f"«{command}» takes no {unknown}")
        if not self.is_permitted:
            raise CommandError(NOT_PERMITTED)
        try:
            self.model.arrive(f"{command} {path[-1][0] if path else ''}".strip())
            named = {key: self._resolved(value) for key, value in named.items()}
            return self._perform(path, command, [self._resolved(each) for each in direct], named)
        except VBARuntimeError as error:
            raise CommandError(_NO_SUCH_OBJECT, str(error)) from None

    def _resolved(self, value):
        return self.events.resolve(value._path) if isinstance(value, Reference) else value

    def _perform(self, path, command, direct, named):
        model = self.model
        if command in ("get", "set", "exists", "count"):
            return getattr(self.events, command)(path, *direct, **named)
        if command == "open_workbook":
            file = named["workbook_file_name"]
            if not Path(file).is_relative_to(Path.home() / CONTAINER):
                self.access_requests.append(Path(file))
            model.get(model.application.workbooks_, "Open", file)
            return None
        if command == "run_VB_macro":
            return model.get(model.application, "Run", direct[0], named.get("arg1"))
        if command == "make" and named["new"] == Keyword("worksheet"):
            sheet = model.get(model.get(self.events.resolve(path), "Worksheets"), "Add")
            return Reference(self, (*path, ("worksheets", sheet.name)))
        if command not in terms.COMMANDS:
            raise NotInExcel(f"«{command}» is not modelled")
        member, names = terms.COMMANDS[command]
        arguments = {names[key]: value for key, value in named.items() if key in names}
        return model.get(self.events.resolve(path), member, **arguments)

    def _app(self, name=None, **_):
        if name != "System Events":
            return Reference(self)
        # Controlling it needs a permission of its own, which nobody has given.
        denied = MagicMock()
        process = denied.processes.__getitem__.return_value
        for command in (process.visible.get, process.visible.set, process.frontmost.set):
            command.side_effect = CommandError(NOT_PERMITTED)
        return denied

    def _display_alert(self, title, message, buttons, as_, timeout=60):
        if not self.is_permitted:
            raise CommandError(NOT_PERMITTED)
        if isinstance(buttons, list):
            self.questions.append(message)
            assert buttons == ["No", "Sí"]
            if self.answer is None:  # the user is away
                raise CommandError(_TIMED_OUT)
            return {Keyword("button_returned"): buttons[self.answer]}
        self.alerts.append(message)
        return {Keyword("button_returned"): "OK"}


def _lsappinfo(command):
    if command[1] == "visibleprocesslist":
        return b'ASN:0x0-0x1-"Microsoft_Excel": ASN:0x0-0x2-"Finder":'
    return f'"pid"={EXCEL_PID}\n'.encode()
