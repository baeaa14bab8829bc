"""The VBA that stands for each cell formula, and gives it its help in the function wizard."""

from claustro import jobs
from claustro.excel.addin.vba_text import literal
from claustro.jobs.formula_arguments import PREFIX, CellFunction

FORMULAS_MODULE = "claustro.excel.formulas"
_ONLY_WINDOWS = literal(f"{PREFIX}las fórmulas solo funcionan en Excel para Windows.")
_NO_PYTHON = literal(f"{PREFIX}no se pudo iniciar Python. Cierre Excel y abra «Comprobar».")


def declared_formulas() -> dict[str, CellFunction]:
    return {
        name: manifest.load(f"formulas:{name}")
        for manifest in jobs.manifests()
        for name in manifest.formulas
    }


def wrappers_source() -> str:
    formulas = declared_formulas().values()
    registrations = "".join(map(_registration, formulas))
    wrappers = "".join(map(_wrapper, formulas))
    return f"""Option Explicit
{wrappers}
Public Sub Auto_Open()
#If Mac Then
    ' There are no formulas to describe.
#Else
    On Error Resume Next
    ' MacroOptions refuses a hidden workbook, which an add-in is.
    Application.ScreenUpdating = False
    ThisWorkbook.IsAddin = False
{registrations}\
    ThisWorkbook.IsAddin = True
    ThisWorkbook.Saved = True
    Application.ScreenUpdating = True
#End If
End Sub
"""


def _wrapper(formula: CellFunction) -> str:
    name, names = formula.name, list(formula.arguments)
    optional = [f"Optional {each}" for each in names[formula.required :]]
    declared = [*names[: formula.required], *optional]
    return f"""
Public Function {name}({", ".join(declared)})
#If Mac Then
    {name} = {_ONLY_WINDOWS}
#Else
    Dim bridge As New xlwings
    On Error GoTo failed
    {name} = bridge.XLPy().CallUDF("{FORMULAS_MODULE}", "{name}", Array({", ".join(names)}))
    Exit Function
failed:
    {name} = {_NO_PYTHON}
#End If
End Function
"""


def _registration(formula: CellFunction) -> str:
    helps = ", _\n        ".join(map(literal, formula.arguments.values()))
    return f"""\
    Application.MacroOptions Macro:="{formula.name}", Category:="Claustro", _
        Description:={literal(formula.help)}, ArgumentDescriptions:=Array( _
        {helps})
"""
