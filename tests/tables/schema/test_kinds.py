import re
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from claustro.tables.grid import Percent
from claustro.tables.problems import CellFault
from claustro.tables.schema.kinds import Date, FormatHints, Number, Text
from claustro.tables.schema.sheet import Column


def parse(kind, cell, *others, **hints):
    return Column("x", "", kind=kind).parse(cell, FormatHints([cell, *others], **hints))


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *[(text, 71.24) for text in ("71,24", "71.24", " 71,24\xa0%", "'71.24", "7.124E+01")],
        *[(text, 1200.5) for text in ("1.200,5", "1,200.5", "1\u202f200,5")],
        (Percent(0.7124), 71.24),
        ("0,125", 0.125),
        ("1.200.000", 1_200_000),
        (",5", 0.5),
    ],
)
def test_numbers(cell, expected):
    assert parse(Number(percent=True), cell) == expected


@pytest.mark.parametrize(
    "cell",
    [
        "nan",
        "inf",
        "1e999",
        "1,2,3",
        "1 2",
        "12 h",
        "1_0",
        "1/2",
        "-",
        date(2020, 1, 3),
        float("nan"),
    ],
)
def test_what_is_no_number(cell):
    with pytest.raises(CellFault):
        parse(Number(), cell)


def test_an_ambiguous_number_is_settled_by_evidence_or_asked_about():
    assert parse(Number(), "1.200", "3,5") == 1200
    assert parse(Number(), "1.200", "3.5") == 1.2
    assert parse(Number(), "1.200", wider=[tuple, lambda: ["0,5"]]) == 1200
    assert parse(Number(), "1.200", delimiter=",") == 1.2
    assert parse(Number(whole=True), "1.200") == 1200
    assert parse(Number(maximum=100), "1,200") == 1.2
    for others in [(), ("3,5", "2.5")]:
        with pytest.raises(CellFault, match="1200 o como 1,2"):
            parse(Number(), "1.200", *others)
    for kind in (Number(whole=True), Number(large=True)):
        with pytest.raises(CellFault):
            parse(kind, "1.000", delimiter=",")


@given(st.integers(0, 10**10), st.sampled_from([",.", ".,", " ,"]))
def test_formatted_numbers_read_back(cents, marks):
    text = f"{cents / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert parse(Number(), text) == cents / 100


@pytest.mark.parametrize(
    "cell",
    [
        "1988-03-15",
        "15/03/1988",
        "15.3.88",
        "15-mar-88",
        "15 de marzo de 1988",
        "19880315",
        "15/03/1988 08:30:00 a. m.",
        "1988-03-15T00:00:00",
        "03/15/1988",
        "March 15, 1988",
        32217,  # days since 30/12/1899: 2 + 88·365 + 21 leap days + 31 + 29 + 14
        32217.75,
        "32217",
        datetime(1988, 3, 15, 9),
    ],
)
def test_dates(cell):
    assert parse(Date(), cell) == date(1988, 3, 15)


def test_day_comes_first_unless_the_column_shows_otherwise():
    assert parse(Date(), "01/02/1990") == date(1990, 2, 1)
    assert parse(Date(), "01/02/1990", "12/25/1990") == date(1990, 1, 2)
    with pytest.raises(CellFault):
        parse(Date(), "12/25/1990", "25/12/1990")


def test_a_bare_year_is_not_a_serial_number():
    assert parse(Date(), 1988.0) == date(1988, 1, 1)
    assert parse(Date(year_end=True), "1988") == date(1988, 12, 31)


@pytest.mark.parametrize("cell", ["30/02/1990", "ayer", 25, 0, 1e300, "15/03/0198", "marzo"])
def test_what_is_no_date(cell):
    with pytest.raises(CellFault):
        parse(Date(), cell)


@given(
    st.dates(date(1950, 1, 1), date(2049, 12, 31)), st.sampled_from(["%d/%m/%Y", "%d-%b-%y", "%F"])
)
def test_formatted_dates_read_back(day, pattern):
    assert parse(Date(), day.strftime(pattern)) == day


@pytest.mark.parametrize("cell", ["martes, 15 de marzo de 1988", "15/mar/1988 0:00:00"])
def test_long_dates(cell):
    assert parse(Date(), cell) == date(1988, 3, 15)
    assert parse(Date(), "1º de mayo de 1990") == date(1990, 5, 1)


@pytest.mark.parametrize("cell", ["$ 1.200,50", "Bs. 1.200,5", "1 200,50 €", "US$1,200.50"])
def test_a_currency_sign_is_taken_only_where_amounts_go(cell):
    assert parse(Number(large=True), cell) == 1200.5
    with pytest.raises(CellFault):
        parse(Number(), cell)


@given(
    st.one_of(
        st.text(),
        st.text("0123456789.,-/% e:²٣", max_size=12),
        st.floats(),
        st.integers(-(10**18), 10**18),
        st.dates(),
        st.times(),
        st.timedeltas(),
        st.booleans(),
        st.floats().map(Percent),
    )
)
@settings(max_examples=600)
def test_any_cell_gives_a_valid_value_or_a_fault(cell):
    is_valid = {
        Number(percent=True, ratio=True): lambda number: 0 <= number <= 1e9,
        Date(): lambda day: 1920 <= day.year <= 2100,
        Text(): lambda text: len(text) <= 255 and not re.search("[\x00-\x1f\ud800-\udfff]", text),
    }
    for kind, check in is_valid.items():
        try:
            value = parse(kind, cell)
        except CellFault as fault:
            assert fault.message and fault.remedy
        else:
            assert check(value)


def test_text_is_tidied_and_a_whole_number_has_no_decimals():
    assert parse(Text(), " Co\x00mputacio\u0301n\u200b \n I ") == "Computación I"
    assert parse(Text(), 12345678.0) == "12345678"
    with pytest.raises(CellFault, match="demasiado largo"):
        parse(Text(), "x" * 256)
