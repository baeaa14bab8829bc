"""The stand-in's objects over real COM, and the windows through which xlwings finds them."""

import ctypes
import winreg
from datetime import datetime

import pythoncom
import pywintypes
import win32gui
import winerror
from pyopenvba.exceptions import VBARuntimeError
from win32com.server import policy, util
from win32com.server.exception import COMException

from tests.end_to_end.windows.excel import type_library
from tests.excel.stand_in.com_values import as_com, scode_of
from tests.excel.stand_in.model import NotInExcel

_EXCEL_CLASS = "{00024500-0000-0000-C000-000000000046}"
_ARGUMENT_LEFT_OUT = winerror.DISP_E_PARAMNOTFOUND
_WM_GETOBJECT, _NATIVE_OBJECT_MODEL, _WS_CHILD = 0x3D, 0xFFFFFFF0, 0x40000000


class _Exposed:
    def __init__(self, server, target):
        self.server, self.target = server, target


class _Policy(policy.BasicWrapPolicy):
    def _wrap_(self, exposed):
        super()._wrap_(exposed)
        self._obj_, self._server, self._target = exposed, exposed.server, exposed.target
        self._kind = self._target.vba_type_name
        self._members = type_library.members_of(self._kind)

    def _query_interface_(self, iid):
        return int(iid == type_library.interface_id(self._kind))

    def _GetTypeInfoCount_(self):
        return 1

    def _GetTypeInfo_(self, index, lcid):
        return 0, self._server.library.GetTypeInfoOfGuid(type_library.interface_id(self._kind))

    def _getdispid_(self, name, flags):
        for number, member in self._members.items():
            if member.name.lower() == name.lower():
                return number
        raise COMException(scode=winerror.DISP_E_UNKNOWNNAME)

    def _invokeex_(self, number, lcid, flags, arguments, named, provider):
        server, model = self._server, self._server.model
        if number == pythoncom.DISPID_NEWENUM:
            items = list(self._target.vba_iterate())
            for _ in range(1 + len(items)):
                model.arrive(f"{self._kind}.Next")
            return util.NewEnum([server.expose(item) for item in items])
        if number not in self._members:
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)
        name, given = self._members[number].name, list(map(_unwrapped, arguments))
        model.arrive(f"{self._kind}.{name}")
        try:
            if flags & (pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF):
                return model.put(self._target, name, *given)
            answer = as_com(model.get(self._target, name, *given), server.expose, datetime)
        except VBARuntimeError as error:
            raise COMException(desc=str(error), scode=scode_of(error)) from None
        except NotInExcel as error:
            server.faults.append(str(error))
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND) from None
        # A bare tuple would be taken for a result followed by output arguments.
        return (answer,) if isinstance(answer, tuple) else answer


def _unwrapped(value):
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        return util.unwrap(value).target
    return None if value == _ARGUMENT_LEFT_OUT else value


class Server:
    def __init__(self, model, library_path):
        self.model, self.faults = model, []
        self.library = type_library.register(library_path)
        self._handed_out = []
        for name in ("XLMAIN", "XLDESK", "EXCEL7"):
            window_class = win32gui.WNDCLASS()
            window_class.lpszClassName, window_class.lpfnWndProc = name, self._on_message
            win32gui.RegisterClass(window_class)
        model.handles = iter(self._new_window, None)
        model.empty_window = self._new_window()
        self._register_application()

    def expose(self, target):
        return util.wrap(_Exposed(self, target), usePolicy=_Policy)

    def _new_window(self):
        windows = []
        for name in ("XLMAIN", "XLDESK", "EXCEL7"):
            style, parent = (_WS_CHILD, windows[-1]) if windows else (0, 0)
            windows.append(win32gui.CreateWindow(name, "", style, 0, 0, 9, 9, parent, 0, 0, None))
        return windows[0]

    def _on_message(self, window, message, word, long):
        if message != _WM_GETOBJECT or long & 0xFFFFFFFF != _NATIVE_OBJECT_MODEL:
            return win32gui.DefWindowProc(window, message, word, long)
        exposed = self.expose(self.model.application.vba_get("ActiveWindow"))
        self._handed_out.append(exposed)
        # pywin32 shows an interface's address only in its repr.
        address = int(repr(exposed).rpartition(" ")[2].rstrip(">"), 16)
        reference = ctypes.windll.oleacc.LresultFromObject
        reference.argtypes = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_void_p]
        reference.restype = ctypes.c_ssize_t
        return reference(bytes(pythoncom.IID_IDispatch), word, address)

    def _register_application(self):
        server = self

        class Factory(policy.DefaultPolicy):
            def _CreateInstance_(self, clsid, iid):
                return server.expose(server.model.application)

        policy.DefaultPolicy = Factory
        key = r"Excel.Application\CLSID"
        winreg.SetValue(winreg.HKEY_CLASSES_ROOT, key, winreg.REG_SZ, _EXCEL_CLASS)
        pythoncom.CoRegisterClassObject(
            _EXCEL_CLASS,
            pythoncom.MakePyFactory(pywintypes.IID(_EXCEL_CLASS)),
            pythoncom.CLSCTX_LOCAL_SERVER,
            pythoncom.REGCLS_MULTIPLEUSE,
        )

    def unregister(self):
        winreg.DeleteKey(winreg.HKEY_CLASSES_ROOT, r"Excel.Application\CLSID")
        pythoncom.UnRegisterTypeLib(type_library.EXCEL_LIBRARY, 1, 9, 0, type_library.SYS_WIN64)
