"""A timetable with two readings is refused, since the wrong one hides a clash."""

import pytest

from claustro.jobs.teaching.timetable import parse_timetable
from claustro.tables.problems import CellFault
from tests.jobs.teaching.helpers import department, refusals, teach
from tests.support import column


@pytest.mark.parametrize(
    "text",
    ["L-M-V 8-10", "M 8-10", "L M M J V 7-8", "L M M X 7-8", "Lun.-Vie. 8-9", "Ma-Sá 8-9"],
)
def test_doubtful_days_are_not_guessed(text):
    with pytest.raises(CellFault, match="No se sabe"):
        parse_timetable(text)


def test_m_is_tuesday_in_a_column_that_has_x():
    result = teach(department({"Ana": 10}, {"M1": (5, ["M 8-9", "X 8-9"])}))
    assert column(result, "Horario", "Docencia") == ["Ma 8:00-9:00", "Mi 8:00-9:00"]


@pytest.mark.parametrize("text", ["Mi\nVi 8-10", "Vi, Lu 8-10", "Lu-Mi"])
def test_a_doubtful_absence_is_not_guessed(text):
    (problem,) = refusals(department({"Ana": {"No disponible": text}}, {"M1": (5, ["Mi 14-16"])}))
    assert problem.cell == "H2"
    assert "No se sabe" in problem.message


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("Lu todo el día y Ma 8-10", "Lu 0:00-24:00; Ma 8:00-10:00"),
        ("Lu y Vi de 10 a.m. a 12 m.", "Lu 10:00-12:00; Vi 10:00-12:00"),
        ("Lu Vi", "Lu 0:00-24:00; Vi 0:00-24:00"),
        ("M y Mi 8-9", "Ma 8:00-9:00; Mi 8:00-9:00"),
    ],
)
def test_absences_as_people_write_them(text, meant):
    assert str(parse_timetable(text, whole_days=True)) == meant
