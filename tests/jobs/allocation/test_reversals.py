"""The warning that doing better can cost posts. Each case is checked by editing the data."""

import random

from claustro.faculty.posts.turns import TurnRules
from claustro.jobs.allocation.template import template
from tests.support import BY_TURNS, by_department, case, edit, run, table

OPENING = "Con esta política, mejorar puede costar cargos"


def reversal_warnings(result):
    return [row for row in result["Avisos"] if row["Aviso"].startswith(OPENING)]


def posts(result, name):
    return by_department(result, "Cargos")[name]["Equivalente"]


def example():
    return {
        each.name: [list(each.values), *map(list, each.records())]
        for each in template(with_example=True).tables
        if each.name in ("Constantes", "Profesores", "Materias", "Inscritos", "Actividades")
    }


def test_the_example_names_who_loses_by_improving_and_who_wins_by_slacking():
    result = run(example())
    (warning,) = reversal_warnings(result)
    assert "«Baremo»" in warning["Qué hacer"]
    sheets = example()
    edit(sheets, "Actividades", "PAEX", lambda x: 1.2 * x, lambda r: "Potencia" in r.values())
    assert (posts(result, "Potencia"), posts(run(sheets), "Potencia")) == (1, 0)
    assert "«Potencia» bajaría de 1 cargo a 0 con un 20 % más en extensión (I2)" in warning["Aviso"]
    sheets = example()
    edit(sheets, "Actividades", "PAI", lambda x: 0.95 * x, lambda r: "Física" in r.values())
    assert (posts(result, "Física"), posts(run(sheets), "Física")) == (0, 2)
    assert "«Física» subiría de 0 cargos a 2 con un 5 % menos en investigación" in warning["Aviso"]


def test_nothing_is_said_where_no_post_is_at_stake():
    assert reversal_warnings(run(case("ronda")))
    assert not reversal_warnings(run(case("ronda"), {"Inferencia": "Baremo"}))
    assert not reversal_warnings(run(case("ronda"), {"Cargos disponibles": 30}))
    floor = {"Acuerdos": table("Departamento,Mínimo,Motivo\nControl,1,Acordado")}
    assert not reversal_warnings(run(case("ronda") | floor))


def test_a_change_of_dedications_by_the_rounding_is_no_reversal():
    """With a fifth less research, C's posts would go from 7 to 7.17, which is no post more."""
    assert not reversal_warnings(run(case("indicadores")))


def test_a_large_faculty_is_shared_again_only_a_few_times(monkeypatch):
    draw = random.Random(1).uniform
    rows = [
        [f"D{number}", draw(0, 200), draw(0, 200), draw(0, 200), draw(0, 60), draw(1, 3)]
        for number in range(1000)
    ]
    shares, share = [], TurnRules.share
    monkeypatch.setattr(TurnRules, "share", lambda *given: shares.append(1) or share(*given))
    sheets = {"Indicadores": [["Departamento", "I1", "I2", "I3", "I4", "R"], *rows]}
    (warning,) = reversal_warnings(run(sheets, BY_TURNS | {"Cargos disponibles": 200}))
    assert warning["Aviso"].endswith("Puede haber más casos.")
    assert len(shares) <= 6
