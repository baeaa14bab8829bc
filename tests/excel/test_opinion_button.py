"""The button Dictamen."""

from datetime import date
from pathlib import Path

import docx

from tests.support import case


def saved_at(message):
    return Path(message.partition("guardado en ")[2].partition(". Ábralo")[0])


def test_each_click_saves_the_present_cells_in_a_new_file(excel, book_of):
    book = book_of(case("indicadores"))
    totals = {}
    for positions in (1, 2):
        book["Constantes!B2"] = positions
        totals[saved_at(excel.click("ClaustroOpinion"))] = str(positions)
    assert [path.name for path in totals] == [
        f"dictamen - {date.today()} - 1 cargo.docx",
        f"dictamen - {date.today()} - 2 cargos.docx",
    ]
    assert excel.launched == list(totals)
    for path, total in totals.items():
        assert docx.Document(path).tables[0].rows[-1].cells[-1].text == total


def test_its_name_holds_the_round_and_replaces_no_file(excel, book_of):
    sheets = case("indicadores")
    sheets["Constantes"].append(["Ronda", "2026/I"])
    book_of(sheets)["Constantes!B2"] = 2.5
    assert [saved_at(excel.click("ClaustroOpinion")).name for _ in range(2)] == [
        "dictamen - 2026-I - 2,5 cargos.docx",
        "dictamen - 2026-I - 2,5 cargos (2).docx",
    ]


def test_bad_data_get_their_list_and_no_document(excel, book_of):
    book = book_of(case("indicadores"))
    book["Constantes!B2"] = "nueve"
    assert excel.click("ClaustroOpinion").startswith("Hay 1 error en los datos.")
    assert book.active_name == "Problemas"
