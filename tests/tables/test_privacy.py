"""A report without names has none in its warnings either. Everyone here is fictional."""

import re
import zipfile
from dataclasses import replace

import pytest

from claustro.cli.entry import run as command
from claustro.faculty.records.sheets import COURSES, IDENTITY, PROFESSORS, UNAVAILABLE
from claustro.faculty.sheets.teaching import PREFERENCES
from claustro.tables.causes import by_cause
from claustro.tables.privacy import Discretion, People, anonymous
from claustro.tables.problems import Doubt, Problem
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from tests.support import case, save_workbook

LISTED = ["Quispe de Mar, Zoila", "Inés Rey", "Eva", "A Salazar", "12", "Sin profesor"]
MARK = "[dato personal]"


def staff():
    table = Table.of(PROFESSORS, [[name] for name in LISTED])
    others = [None] * (len(LISTED) - 1)
    more = {IDENTITY.name: ["V-7.654.321", *others], UNAVAILABLE.name: ["Lu 8:00-12:00", *others]}
    return replace(table, values={**table.values, **more})


def discreet(message):
    return Discretion([staff()], ["Física", "Cátedra Inés Rey"]).message(message)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Horario de ZOILA QUISPE", f"Horario de {MARK}"),
        ("ines_rey.csv", f"{MARK}.csv"),
        ("Ine\u0301s Rey.csv", f"{MARK}.csv"),
        ("Firma Eva", f"Firma {MARK}"),
        ("Firma A. Salazar", f"Firma {MARK}"),
        ("C.I. 7654321", f"C.I. {MARK}"),
        ("Zoila, que firma como Quispe", f"{MARK}, que firma como {MARK}"),
        ("Ciencias de Mar", "Ciencias de Mar"),
        ("Zoila Rey", "Zoila Rey"),
        ("Evaluación 12", "Evaluación 12"),
    ],
)
def test_listed_people_are_hidden_in_a_value(text, expected):
    assert People([*LISTED, "V-7.654.321"]).hidden_in_value(text) == expected


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (say("«{}» falta en «{}».", "Física", "Profesores"), "«Física» falta en «Profesores»."),
        (say("Sobra «{}» en «{}».", "Pérez", "Física"), "Sobra «…» en «Física»."),
        (say("Sobra «{}».", "Cátedra Inés Rey"), f"Sobra «Cátedra {MARK}»."),
        (say("Sobra «{}» ahí.", "Juan «Pepe» Pérez"), "Sobra «…» ahí."),
        (say("Sobra «{}» ahí.", "Física» Pérez"), "Sobra «…» ahí."),
        (say("Sobra {} ahí.", "Juan « Pérez"), "Sobra «…» ahí."),
        (say("Falta {}.", "Eva"), f"Falta {MARK}."),
        (say("Son {} horas.", "12,00"), "Son 12,00 horas."),
        ("Llene «Fijas»: quedan 3 sin profesor.", "Llene «Fijas»: quedan 3 sin profesor."),
    ],
)
def test_a_message_keeps_our_words_and_only_the_quotations_known_to_be_safe(message, shown):
    assert discreet(message) == shown


@pytest.mark.parametrize("person", ["REY, Ines", "Zoila M. Quispe", "7654321", "7.654.321"])
def test_a_listed_person_is_hidden_in_a_text_that_lost_its_parts(person):
    for text in (f"Falta {person} hoy.", f"Falta «{person}» hoy."):
        assert not re.search("(?i)rey|ines|zoila|quispe|654", discreet(text))


@pytest.mark.parametrize(
    "wording",
    ["Sobra «{}» en la fila {}.", "No se conoce a «don {}» (fila {}).", "Vea «Hoja»: «{}», {}."],
)
def test_rewording_a_message_changes_neither_grouping_nor_hiding(wording):
    warnings = [
        Problem(say(wording, name, row), "", "Profesores", f"A{row}", "Nombre", name)
        for row, name in enumerate(["Inés Rey", "Wenceslao Ybarra", "Juan «Pepe» Pérez"], start=2)
    ]
    hidden = anonymous([staff()], warnings).warnings
    assert [each.message for each in hidden] == [
        wording.format(MARK, 2),
        wording.format("…", 3),
        wording.format("…", 4),
    ]
    assert len(by_cause(warnings)) == len(by_cause(hidden)) == 1


@pytest.mark.parametrize(("name", "stand_in"), [("Inés Rey", MARK), ("Wenceslao Ybarra", "…")])
def test_nobody_is_left_in_any_part_of_a_warning_whether_listed_or_not(name, stand_in):
    def doubt(text, sheet, file):
        return Doubt(
            say("Sobra «{}».", text), say("Borre «{}».", text), sheet, "B2", text, text, file
        )

    courses = replace(Table.of(COURSES, []), name=f"Materias de {name}")
    found = anonymous([staff(), courses], [doubt(name, courses.name, f"{name}.csv")])
    assert found.warnings == [doubt(stand_in, "… (Materias)", "")]
    (unknown,) = anonymous([staff()], [Problem("No se usa.", sheet=name, value=name)]).warnings
    assert unknown == Problem("No se usa.", sheet=stand_in)


def test_a_warning_may_quote_what_the_report_shows_anyway():
    warning = Problem(say("«{}» se repite.", "IS01"), "", "Materias", "A3", "Código", "IS01")
    assert anonymous([staff(), Table.of(COURSES, [["IS01"]])], [warning]).warnings == [warning]


def test_a_warning_on_a_sheet_whose_headers_may_be_people_is_withheld_whole():
    warning = Problem("Sobra Ybarra.", "Borre a Ybarra.", "Preferencias de Ybarra", "B1", "Ybarra")
    (hidden,) = anonymous([staff()], [warning], declared=[PREFERENCES]).warnings
    assert (hidden.sheet, hidden.cell) == ("Preferencias", "B1")
    assert "Ybarra" not in repr(hidden)


@pytest.mark.slow
@pytest.mark.parametrize("task", ["asignar", "docencia", "proyectar", "vivo"])
def test_no_report_without_names_has_one_from_a_header_a_note_or_a_sheet(task, tmp_path):
    sheets = case("escuela")
    sheets["Profesores"][1][0] = "Zoila Quispe Mar"
    sheets["Profesores de Zoila Quispe"] = [list(row) for row in sheets["Profesores"][:3]]
    sheets["Materias"][0].append("Quispe, Zoila")
    sheets["Materias"][1].append("x")
    sheets["Materias"].append(["Elaborado por Zoila Quispe"])
    sheets["Inscritos"][0].append("Visto por Wenceslao Ybarra")  # who is not in Profesores
    sheets["Inscritos"][1].append("x")
    sheets["Constantes"].append(["Datos personales", "no"])
    sheets["Proyección"] = [["Año", "Cargos"], [2014, 4]]
    entry, report = save_workbook(sheets, tmp_path / "datos.xlsx"), tmp_path / "informe.xlsx"
    assert command([task, str(entry), "--salida", str(report)]) == 0
    with zipfile.ZipFile(report) as archive:
        text = " ".join(archive.read(name).decode() for name in archive.namelist())
    assert "Quispe" not in text and "Ybarra" not in text
    assert "no usa la columna «[dato personal]»" in text
