"""The button Dictamen."""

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
    assert [path.name for path in totals] == ["dictamen.docx", "dictamen (2).docx"]
    for path, total in totals.items():
        assert docx.Document(path).tables[0].rows[-1].cells[-1].text == total


def test_bad_data_get_their_list_and_no_document(excel, book_of):
    book = book_of(case("indicadores"))
    book["Constantes!B2"] = "nueve"
    assert excel.click("ClaustroOpinion").startswith("Hay 1 error en los datos.")
    assert book.active_name == "Problemas"
