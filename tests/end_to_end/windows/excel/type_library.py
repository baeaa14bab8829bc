"""A type library of the stand-in, registered as Excel's.

With it xlwings generates early-bound wrappers, as it does for the real Excel.
"""

import uuid
from functools import cache
from typing import NamedTuple

import pythoncom
import pywintypes
from pyopenvba.apps.excel import _formats, _model, _notes, _windows

from tests.excel.stand_in import drawings
from tests.excel.stand_in.members import GETTERS, SETTERS
from tests.excel.stand_in.model import is_member, is_method, parameters_of

EXCEL_LIBRARY = "{00020813-0000-0000-C000-000000000046}"
SYS_WIN64 = 3
_RANGE = "{00020846-0000-0000-C000-000000000046}"  # by which xlwings knows a formula's range
_CLASSES = {
    "Application": _model.Application,
    "Workbooks": _model.Workbooks,
    "Workbook": _model.Workbook,
    "Sheets": _model.Sheets,
    "Worksheet": _model.Worksheet,
    "Range": _model.Range,
    "Font": _formats.Font,
    "Interior": _formats.Interior,
    "Comments": _notes.Comments,
    "CommentsThreaded": drawings.Collection,
    "Window": _windows.Window,
    "ChartObjects": drawings.Collection,
    "ChartObject": drawings.ChartObject,
    "Chart": drawings.Chart,
    "SeriesCollection": drawings.Collection,
    "Series": drawings.Series,
    "PageSetup": drawings.PageSetup,
}


class Member(NamedTuple):
    name: str
    parameters: list[str] | None  # None for a property


def interface_id(kind):
    text = _RANGE if kind == "Range" else f"{{{uuid.uuid5(uuid.NAMESPACE_OID, kind)}}}"
    return pywintypes.IID(text)


@cache
def members_of(kind):
    """Return the members by their DISPID. Item is the default one."""
    modelled = _CLASSES[kind]
    names = {spec.name for spec in modelled._vba_members.values()}
    names |= {name for owner, name in [*GETTERS, *SETTERS] if owner == kind}
    members = {}
    for number, name in enumerate(sorted(names), start=1):
        if is_member(kind, name):
            takes = parameters_of(kind, modelled, name) if is_method(kind, modelled, name) else None
            members[pythoncom.DISPID_VALUE if name == "Item" else number] = Member(name, takes)
    return members


def register(path):
    library = pythoncom.CreateTypeLib2(SYS_WIN64, path)
    library.SetGuid(pywintypes.IID(EXCEL_LIBRARY))
    library.SetName("Excel")
    library.SetVersion(1, 9)
    library.SetLcid(0)
    automation = pythoncom.LoadTypeLib("stdole2.tlb")
    for kind in _CLASSES:
        info = library.CreateTypeInfo(kind, pythoncom.TKIND_DISPATCH)
        info.SetGuid(interface_id(kind))
        base = automation.GetTypeInfoOfGuid(pythoncom.IID_IDispatch)
        info.AddImplType(0, info.AddRefTypeInfo(base))
        for index, (description, names) in enumerate(_functions(kind)):
            info.AddFuncDesc(index, description)
            info.SetFuncAndParamNames(index, names)
        info.LayOut()
    library.SaveAllChanges()
    loaded = pythoncom.LoadTypeLib(path)
    pythoncom.RegisterTypeLib(loaded, path)
    return loaded


def _functions(kind):
    for number, (name, parameters) in members_of(kind).items():
        if parameters is None:
            yield _description(number, pythoncom.INVOKE_PROPERTYGET, 0), [name]
            yield _description(number, pythoncom.INVOKE_PROPERTYPUT, 1), [name]
        else:
            yield _description(number, pythoncom.INVOKE_FUNC, len(parameters)), [name, *parameters]


def _description(number, invocation, argument_count):
    is_optional = invocation == pythoncom.INVOKE_FUNC
    flags = pythoncom.PARAMFLAG_FIN | (pythoncom.PARAMFLAG_FOPT if is_optional else 0)
    is_put = invocation == pythoncom.INVOKE_PROPERTYPUT
    returns = pythoncom.VT_VOID if is_put else pythoncom.VT_VARIANT
    description = pythoncom.FUNCDESC()
    description.memid, description.invkind = number, invocation
    description.funckind, description.callconv = pythoncom.FUNC_DISPATCH, 4  # stdcall
    description.args = ((pythoncom.VT_VARIANT, flags, None),) * argument_count
    description.cParamsOpt = argument_count if is_optional else 0
    description.rettype = (returns, 0, None)
    return description
