"""Cerrar ronda and Comparar políticas, on the round whose posts are worked out by hand."""

from collections import Counter

import pytest

from tests.excel.helpers import ALLOCATE, EMPTIED, only_windows, stored_round
from tests.support import case

pytestmark = pytest.mark.slow

CLOSE = "ClaustroCloseRound"


def round_of_2025():
    sheets = case("ronda")
    sheets["Constantes"].append(["Ronda", "2025"])
    return sheets


def granted(book):
    posts = Counter()
    for _, department, _, _, quantity, state in book["Otorgados"][1:]:
        assert state == "en concurso"
        posts[department] += quantity
    return posts


def test_closing_opens_the_next_round_and_leaves_this_one(excel, book_of, tmp_path):
    book = book_of(round_of_2025() | {"Acuerdos": case("ronda-acuerdos")["Acuerdos"]})
    excel.click(ALLOCATE)
    before = book.state()
    message = excel.click(CLOSE)
    _, following = excel.books
    assert "10 cargos aprobados" in message and str(tmp_path / following.name) in message
    assert (book.state(), excel.system.questions) == (before, [])
    assert granted(following) == {"Computación": 3, "Control": 1, "Estructuras": 3, "Cálculo": 3}
    assert "Resultados" not in following.sheet_names

    excel.click(ALLOCATE)
    assert following["Qué cambió!A5"] != EMPTIED
    for name in [name for name in following.sheet_names if "anterior" in name]:
        following.delete_sheet(name)
    excel.click(ALLOCATE)
    assert following["Qué cambió!A5:A6"] == [EMPTIED, None]


@only_windows
@pytest.mark.parametrize(
    ("cell", "doubt"), [("Constantes!B2", "no está al día"), ("Cargos!C5", "se modificó a mano")]
)
def test_it_asks_before_granting_other_posts_than_those_shown(excel, book_of, cell, doubt):
    book = book_of(round_of_2025())
    excel.click(ALLOCATE)
    book[cell] = 20
    assert (excel.click(CLOSE), len(excel.books)) == ("La ronda no se cerró.", 1)
    assert doubt in excel.system.questions[0]
    excel.system.answer = True
    excel.click(CLOSE)
    assert granted(excel.books[1]).total() == book["Constantes!B2"]


@only_windows
def test_results_without_names_are_not_taken_for_old_ones(excel, book_of):
    sheets = case("escuela")
    sheets["Constantes"].append(["Datos personales", "no"])
    book_of(sheets)
    excel.click(ALLOCATE)
    assert "se cerró con" in excel.click(CLOSE) and excel.system.questions == []


@only_windows
def test_it_never_changes_the_constants_of_the_round(excel, book_of):
    book_of(stored_round(with_agreements=True))
    excel.system.answer = True
    assert excel.click(CLOSE).startswith("La ronda no se cerró. Hay 1 error")
    assert (excel.system.questions, len(excel.books)) == ([], 1)


def test_the_policies_are_compared_until_one_of_them_is_chosen(excel, book_of):
    book = book_of(case("ronda"))
    constants = book["Constantes"]
    excel.click("ClaustroPolicies")
    assert (book.active_name, book["Constantes"]) == ("Políticas", constants)
    by_priority, in_proportion = book["Políticas!C5:C6"]
    assert by_priority == "Computación (5), Estructuras (2), Física (2) y Control (1)"
    assert in_proportion.startswith("Cálculo (3), Computación (3), Física (2),")
    excel.click(ALLOCATE)
    assert book["Políticas!C5"] == by_priority
    excel.click("ClaustroBaremo")
    assert book["Políticas!A5:A6"] == [EMPTIED, None]
