"""The cell formulas that follow the council's decision: posts in contest, and turns."""

import pytest

from claustro.jobs.allocation.formulas import CARGOS_POR_TURNOS, DEFICIT_DOCENTE, INDICADORES
from tests.faculty.indicators.helpers import all_three, granted
from tests.support import by_department, case, column, run

SHEETS = all_three()
RECORDS = [SHEETS[name] for name in ("Profesores", "Materias", "Inscritos")]


def deficit(department=None, contests=SHEETS["Otorgados"]):
    return DEFICIT_DOCENTE(*RECORDS, SHEETS["Constantes"], department, None, None, contests)


def indicators(contests):
    given = SHEETS["Actividades"], SHEETS["Constantes"]
    return INDICADORES(*RECORDS, *given, None, None, None, contests)


def constants(**values):
    return [["Parámetro", "Valor"], *([k.replace("_", " "), v] for k, v in values.items())]


def as_column(values):
    return [[value] for value in values]


def test_deficit_docente_shows_the_contests_that_it_subtracts():
    header, alfa, beta = deficit()
    assert header[-6:] == ["Preq", "Pmej", "Padm", "Psob", "En concurso", "R"]
    assert alfa[-6:] == pytest.approx([4, 0, 0, 0, 1.5, 2.5])
    assert beta[-6:] == pytest.approx([2.8, 0, 0, 0, 0, 2.8])
    assert (deficit("alfa"), deficit("alfa", contests=None)) == (2.5, 4)
    assert deficit("alfa", contests=SHEETS["Otorgados"][:1]) == 4


def test_indicadores_agrees_with_resultados():
    header, *rows = indicators(SHEETS["Otorgados"])
    results = by_department(run(SHEETS))
    assert rows == [[results[name][each] for each in header] for name in ("Alfa", "Beta")]
    assert [row[-1] for row in rows] == pytest.approx([2.5, 2.8])
    assert indicators(None)[1][-1] == 4


@pytest.mark.parametrize(
    ("row", "words"),
    [("2024,Alfaa,,DE,1,en concurso", "¿Quiso decir «Alfa»?"), ("2024,Alfa,,DE,x,ocupado", "E2")],
)
def test_a_fault_in_otorgados_is_explained(row, words):
    contests = granted(row)["Otorgados"]
    for answer in (deficit(contests=contests), indicators(contests)):
        assert answer.startswith("#Claustro: ") and words in answer


def test_turns_in_proportion_are_sainte_lague():
    claims = as_column([100] * 4), as_column([100, 80, 30, 20])
    given = CARGOS_POR_TURNOS(*claims, 8, constants(Reparto="proporcional"))
    assert given == as_column([3, 3, 1, 1])


def test_turns_give_what_is_suggested_first_and_never_pass_r():
    # Sugeridos are 2 and 3.2, so 2 and 3 turns come before any other. R allows 4 each.
    claims = [[50, 80]], [[4, 4]]
    given = [CARGOS_POR_TURNOS(*claims, available) for available in (0, 3, 5, 20)]
    assert given == [[[0, 0]], [[0, 3]], [[2, 3]], [[4, 4]]]


def test_turns_of_half_time_agree_with_cargos():
    halves = {"Tipos de cargo": "DE, MT"}
    result = run(case("ronda"), halves)
    claims = as_column(column(result, "Prioridad")), as_column(column(result, "R"))
    given = CARGOS_POR_TURNOS(*claims, 10, constants(**halves))
    assert given == as_column(column(result, "Equivalente", "Cargos"))
    assert sorted(given) == as_column([0, 0.5, 0.5, 1, 2.5, 5.5])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[60], [45]], 5, 5), "tantas filas"),
        (([[60], ["x"]], [[5], [3]], 5), "No es un número"),
        ((60, 5, -1), "«disponibles»"),
        ((60, 5, 5, constants(Presupuesto=10)), "no aplica el Presupuesto"),
        ((60, 5, 5, constants(Tipos_de_cargo="MT, TCV")), "juntando turnos"),
        (([[60], [60]], [[90_000], [90_000]], 5), "demasiados turnos"),
    ],
)
def test_turns_explain_a_bad_argument(arguments, words):
    answer = CARGOS_POR_TURNOS(*arguments)
    assert answer.startswith("#Claustro: ") and words in answer
