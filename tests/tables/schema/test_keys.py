from dataclasses import replace

import pytest

from claustro.tables.book import Book
from claustro.tables.constants import constants_sheet, parameter, read_constants
from claustro.tables.schema.keys import Matching, NameIndex, unshared_names
from claustro.tables.schema.kinds import Text
from claustro.tables.schema.sheet import Column, ForeignKey, Need, Sheet
from tests.support import sources

FUND = Column("Fondo", "", kind=Text())
KIND = Column("Clase", "", kind=Text(), need=Need.NOTHING)
FUNDS = Sheet("Fondos", "", columns=(FUND, KIND))
KEY = ForeignKey("Fondos", "Fondo")
PROFILE = Column("Perfil", "", kind=Text())
PAID_FROM = replace(FUND, need=Need.COLUMN, refers_to=KEY)
PROFILES = Sheet("Perfiles", "", columns=(PROFILE, PAID_FROM))
CHOSEN = replace(parameter("Elegido", "", Text()), refers_to=replace(KEY, has_drop_down=False))
CONSTANTS = constants_sheet(CHOSEN)


def opened(funds, used, profiles=PROFILES):
    """Return a book with these rows of Fondos, and its Perfiles, which uses these names."""
    sheets = {"Perfiles": [["Perfil", "Fondo"], *(["p", name] for name in used)]}
    if funds is not None:
        sheets["FONDOS"] = [["Fondo", "Clase"], *funds]
    book = Book(sources(sheets), (CONSTANTS, FUNDS, profiles))
    return book, book.required(profiles)


def reported(book):
    return [(problem.cell, problem.message, problem.remedy) for problem in book.problems.errors]


def test_any_spelling_finds_its_record_and_an_unknown_name_is_reported():
    book, profiles = opened([["Nómina"], ["Becas"]], ["becas", " NOMINA ", "", "Bekas"])
    assert book.keys.records(profiles, PAID_FROM) == [1, 0, None, None]
    remedy = "¿Quiso decir «Becas»? Corrija el nombre o añádalo a FONDOS."
    assert reported(book) == [("B5", "No figura en FONDOS.", remedy)]
    assert book.keys.names(profiles, PAID_FROM) == ["Becas", "Nómina", None, None]


def test_only_the_records_asked_for_are_checked():
    book, profiles = opened([["Becas"]], ["Otro", "Becas"])
    assert book.keys.records(profiles, PAID_FROM, among=[1]) == [0]
    assert reported(book) == []


@pytest.mark.parametrize("funds", [None, [], [["Becas"], ["#REF!"]]])
def test_no_name_is_unknown_while_the_other_sheet_is_absent_empty_or_faulty(funds):
    book, profiles = opened(funds, ["Otro"])
    assert book.keys.records(profiles, PAID_FROM) == [None]
    assert reported(book) == []


def test_unknown_names_can_be_reported_despite_a_faulty_cell():
    book, profiles = opened([["Becas"], ["#REF!"]], ["Otro"])
    book.keys.records(profiles, PAID_FROM, despite_faults=True)
    assert [cell for cell, _, _ in reported(book)] == ["B2"]


def test_a_key_may_take_only_some_rows_and_have_its_own_words():
    key = replace(KEY, only=("Clase", "Propio"), message="No es propio.", remedy="Vea {sheet}.")
    column = replace(PAID_FROM, refers_to=key)
    sheet = replace(PROFILES, columns=(PROFILE, column))
    book, profiles = opened([["Becas", "ajeno"], ["Nómina", "propio"]], ["Nómina", "Becas"], sheet)
    assert book.keys.records(profiles, column) == [1, None]
    assert reported(book) == [("B3", "No es propio.", "Vea FONDOS.")]


def test_a_name_listed_twice_is_reported_at_its_second_row():
    book, _ = opened([["Becas"], ["Nómina"], ["BECAS"]], ["Becas"])
    book.keys.check_unique(book.required(FUNDS), FUND)
    assert reported(book) == [("A4", "El nombre ya está en A2.", "Deje una sola fila, o cámbielo.")]


@pytest.mark.parametrize(("value", "errors"), [("becas", 0), (None, 0), ("Otro", 1)])
def test_a_constant_may_refer_to_a_column(value, errors):
    book, _ = opened([["Becas"]], ["Becas"])
    constants = read_constants(CONSTANTS, book, {"Elegido": value})
    book.keys.check_name(CHOSEN, constants.get(CHOSEN), constants.location(CHOSEN))
    assert [message for _, message, _ in reported(book)] == ["No figura en Fondos."] * errors


def test_the_drop_down_comes_from_the_same_declaration():
    assert (PAID_FROM.drop_down, CHOSEN.drop_down, FUND.drop_down) == (KEY, None, None)


def test_following_a_column_without_a_key_is_a_programming_error():
    book, profiles = opened([["Becas"]], ["Becas"])
    with pytest.raises(ValueError, match="refers_to"):
        book.keys.records(profiles, PROFILE)


def test_only_codes_ignore_leading_zeros():
    names = ["0101", "0", "0A"]
    assert list(map(NameIndex(names, Matching.CODES).find, ["101", "00", "A"])) == [0, 1, None]
    assert NameIndex(names).find("101") is None


def test_symbols_ignore_case_unless_it_is_all_that_tells_two_apart():
    index = NameIndex(["xa", "XA", "Ñ"], Matching.SYMBOLS)
    assert list(map(index.find, ["xa", "XA", "Xa", "ñ"])) == [0, 1, None, 2]


def test_a_name_keeps_its_first_spelling():
    index = NameIndex(["Vías", None, "VIAS", "Física"])
    assert index.spellings == ["Vías", "Física"]
    assert list(index.positions.values()) == [[0, 2], [3]]


def test_the_names_that_some_sheet_lacks():
    indexes = [NameIndex(names) for names in (["A", "B"], ["a", "C", "b"], ["C", "A"])]
    assert unshared_names(indexes) == ["b", "c"]
