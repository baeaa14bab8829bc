"""pywin32 and Windows, as far as xlwings' `_xlwindows.py` reaches them."""

import ctypes
from datetime import UTC
from types import MethodType, SimpleNamespace
from unittest.mock import patch

from pyopenvba.exceptions import VBARuntimeError

from tests.excel.stand_in.com_values import ComTime, as_com, scode_of
from tests.excel.stand_in.layers import load_layer, module

EXCEL_PID, WINDOWLESS_PID = 4242, 777
RANGE_IID = "{00020846-0000-0000-C000-000000000046}"
_EXCEPTION_OCCURRED = -2147352567
_BUTTONS, _YES_AND_NO, _YES, _NO = 0xF, 4, 6, 7  # of MessageBox


class com_error(Exception):
    def __init__(self, hresult, text, excepinfo, argument):
        super().__init__(hresult, text, excepinfo, argument)
        self.hresult, self.excepinfo = hresult, excepinfo


class Dispatch:
    """An early-bound object: names are case-sensitive, and a collection can be called."""

    def __init__(self, model, target):
        vars(self).update(_model=model, _target=target)

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        if name == "GetValue":  # how a generated wrapper offers a property that takes an argument
            return MethodType(lambda _, kind: self._get("Value", kind), self)
        if self._model.is_method(self._target, name):
            return MethodType(lambda _, *given, **named: self._get(name, *given, **named), self)
        return self._get(name)

    def __setattr__(self, name, value):
        self._send(self._model.put, name, _unwrapped(value))

    def __call__(self, *arguments):
        return self._get("Item", *arguments)

    def __iter__(self):
        self._get("Count")  # stands for asking for the enumerator
        for item in list(self._target.vba_iterate()):
            self._send(lambda *_: None, "Next")
            yield Dispatch(self._model, item)

    @property
    def _oleobj_(self):
        iid = RANGE_IID if self._target.vba_type_name == "Range" else ""
        attributes = SimpleNamespace(GetTypeAttr=lambda: SimpleNamespace(iid=iid))
        return SimpleNamespace(GetTypeInfo=lambda: attributes)

    def _get(self, name, *given, **named):
        named = {key: _unwrapped(value) for key, value in named.items()}
        answer = self._send(self._model.get, name, *map(_unwrapped, given), **named)
        return as_com(answer, lambda target: Dispatch(self._model, target))

    def _send(self, verb, name, *given, **named):
        try:
            self._model.arrive(f"{self._target.vba_type_name}.{name}")
            return verb(self._target, name, *given, **named)
        except VBARuntimeError as error:
            details = (0, "Microsoft Excel", str(error), None, 0, scode_of(error))
            raise com_error(_EXCEPTION_OCCURRED, "Exception occurred.", details, None) from None


def _unwrapped(value):
    value = getattr(value, "_inner", value)  # xlwings' retrying wrapper
    return value._target if isinstance(value, Dispatch) else value


class Windows:
    """Loads the layer once. `attach` points it at a running stand-in."""

    def __init__(self):
        self.model, self.alerts, self.commands = None, [], []
        self.windll = SimpleNamespace(user32=SimpleNamespace(MessageBoxW=self._message_box))
        client = module(
            "win32com.client",
            CDispatch=Dispatch,
            CoClassBaseClass=type("CoClassBaseClass", (), {}),
            DispatchBaseClass=Dispatch,
            Dispatch=lambda window: window,
            DispatchEx=lambda name: Dispatch(self.model, self.model.application),
        )
        zones = SimpleNamespace(utc=lambda: UTC)
        self.modules = [
            module("pywintypes", com_error=com_error, error=OSError, TimeType=ComTime, IID=str),
            module("pythoncom", CoInitialize=lambda: None, ole_error=com_error, __file__=""),
            module("win32api", MessageBox=self._message_box),
            module(
                "win32con",
                MB_OK=0,
                MB_OKCANCEL=1,
                MB_YESNOCANCEL=3,
                MB_YESNO=4,
                MB_ICONWARNING=48,
                MB_ICONINFORMATION=64,
            ),
            module("win32gui", FindWindowEx=lambda parent, *_: parent),
            module("win32process", GetWindowThreadProcessId=lambda handle: (1, EXCEL_PID)),
            module("win32timezone", TimeZoneInfo=zones),
            module("win32com", client=client),
            client,
        ]
        libraries = SimpleNamespace(
            ole32=SimpleNamespace(CLSIDFromString=lambda *_: None),
            oleacc=SimpleNamespace(AccessibleObjectFromWindow=self._require_window),
        )
        pythoncom = SimpleNamespace(PyCom_PyObjectFromIUnknown=lambda *_: self._window())
        names = {"oledll": libraries, "windll": self.windll, "PyDLL": lambda path: pythoncom}
        with patch.multiple(ctypes, create=True, **names):
            self.layer = load_layer("_xlwindows", self.modules)
        self.layer.subprocess = SimpleNamespace(
            run=self._run, PIPE=-1, STDOUT=-2, CREATE_NO_WINDOW=0
        )

    def attach(self, model, monkeypatch):
        self.model, self.alerts, self.commands = model, [], []
        self.questions, self.answer = [], False
        monkeypatch.setattr(ctypes, "windll", self.windll, raising=False)

    def _window(self):
        return Dispatch(self.model, self.model.application.vba_get("ActiveWindow"))

    def _require_window(self, handle, *_):
        if handle not in [book.handle for book in self.model.books]:
            raise OSError("Invalid window handle")

    def _message_box(self, owner, text, title, style):
        if owner is not None:
            self._require_window(owner)
        if style & _BUTTONS == _YES_AND_NO:
            self.questions.append(text)
            return _YES if self.answer else _NO
        self.alerts.append(text)
        return 1

    def _run(self, command, **_):
        """tasklist shows the user's own Excel, which has no workbook open."""
        self.commands.append(command)
        return SimpleNamespace(stdout=f"\n\n\nEXCEL.EXE {WINDOWLESS_PID} Console 1 9,000 K\n")
