"""Run as a module with a scene's name, it plays that scene and prints what was seen as JSON."""

import json
import sys
from pathlib import Path

from claustro.files.folders import cache_folder
from tests.end_to_end.windows.excel.program import running_excel


def allocate_twice(excel):
    book = excel.open(Path.cwd() / "cargos.xlsx")
    clicks = []
    for _ in range(2):
        excel.model.calls.clear()
        excel.press("ClaustroAllocate")
        clicks.append(
            {
                "calls": len(excel.model.calls),
                "table": book["Resultados!A4:I24"],
                "sheets": book.sheet_names,
                "charts": book.charts("Resultados"),
            }
        )
    excel.press("ClaustroValidate")
    return {"clicks": clicks, "books": [each.name for each in excel.books]}


def validate_with_damaged_caches(excel):
    excel.open(Path.cwd() / "cargos.xlsx")
    for damage in (_cut_short, _cut_to_nothing, None):
        excel.alerts.append("pressed")
        excel.press("ClaustroValidate")
        if damage:
            damage()
    return {}


def _cut_short():
    (wrappers,) = cache_folder().glob("com/*/00020813-*.py")
    source = wrappers.read_text(encoding="mbcs")
    wrappers.write_text(source[: source.index("CLSIDToPackageMap")], encoding="mbcs")


def _cut_to_nothing():
    (index,) = cache_folder().glob("com/*/dicts.dat")
    index.write_bytes(b"")


def formulas(excel):
    book = excel.open(Path.cwd() / "cargos.xlsx")
    book.add_sheet("Prueba")
    book["Prueba!A1:A2"] = [[0.0614], ["=NA()"]]
    book.range("Prueba!A1").vba_set("NumberFormat", "0.00%")
    return {
        "values": excel.call_formula("INDICADOR", [6.14, 10.0]),
        "range": excel.call_formula("INDICADOR", [book.range("Prueba!A1:A2"), 10.0]),
        "text": excel.call_formula("INDICADOR", ["año", 10.0]),
    }


def comprobar(excel):
    status, output = excel.run([sys.executable, "-m", "claustro", "excel", "comprobar"])
    return {"status": status, "output": output, "has_quit": excel.model.has_quit}


def main():
    with running_excel() as excel:
        seen = globals()[sys.argv[1]](excel)
    print(json.dumps(seen | {"alerts": excel.alerts, "vba_messages": excel.vba.messages}))


if __name__ == "__main__":
    main()
