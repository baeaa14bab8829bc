from claustro.files.verifying import verify_file
from claustro.files.writers.report_file import save_report
from claustro.jobs.allocation.job import allocate
from claustro.tables.progress import silent
from claustro.verification.book import read_workbook
from tests.support import edit, sources


def saved_report(sheets, path, overrides=None):
    save_report(allocate(sources(sheets), overrides or {}), "«datos»", path)
    return path


def cells_of_report(sheets, folder, overrides=None):
    with saved_report(sheets, folder / "informe.xlsx", overrides).open("rb") as file:
        return read_workbook(file, silent)


def constant(report, name, value):
    return edit(
        report, "Constantes", "Valor", lambda _: value, lambda row: row["Parámetro"] == name
    )


def verified(sheets, folder, overrides=None):
    """Return the findings on the report of these sheets."""
    return verify_file(saved_report(sheets, folder / "informe.xlsx", overrides))


def cells(findings, sheet="Resultados"):
    """Return the reported and the recomputed value of each cell that differs."""
    return {d.cell: (d.reported, d.recomputed) for d in findings.differences if d.sheet == sheet}


def assert_passes(findings):
    assert findings.differences == []
    assert [omission.reason for omission in findings.omissions] == []
    assert findings.agreed["Resultados"] > 0
