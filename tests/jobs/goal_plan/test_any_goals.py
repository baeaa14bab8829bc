"""Head counts, sums, goals of the whole university, and staff who are not professors."""

from datetime import date, datetime, time

import pytest

from claustro import InputError
from claustro import plan as plan_files
from claustro.engines.lp import interchange
from claustro.jobs.goal_plan.job import plan
from tests.engines.lp.oracle import best_value
from tests.jobs.goal_plan.generated import varied_university
from tests.jobs.goal_plan.helpers import faults, outcome, run, small, staff, with_column
from tests.jobs.goal_plan.oracle import best_outcome
from tests.support import CASES, case, column, put, save_csv, sources, summary, warned

EVERYWHERE = "toda la universidad"


def goal(kind, group, base, sense, value, tolerance=None, level=1, weight=1):
    return [
        f"{kind} {group} {value}",
        None,
        kind,
        group,
        base,
        sense,
        value,
        tolerance,
        level,
        weight,
    ]


def shared(*goals):
    """Return departments A and B, with 12 and 6 sections, under goals of the whole university."""
    sheets = with_column(small(*goals), "Metas", "Ámbito", [EVERYWHERE] * len(goals))
    sheets["Departamentos"].append(["B", 60, 10, 0, 0, 40])
    return sheets


def with_technician(sheets):
    sheets["Perfiles"].append(["Técnico", "DE", "Apoyo", 0, 0, 0, 5, "Nómina"])
    return with_column(sheets, "Perfiles", "Cuenta como profesor", [None, None, "x", "no"])


@pytest.mark.parametrize("whole", [False, True])
def test_a_college_like_lee_and_claytons_agrees_with_a_second_formulation(whole):
    sheets = case("apoyo")
    expected = best_outcome(sheets, whole)
    assert all(expected[1:]), "goals that are all met would not tell formulations apart"
    for solver in ("CBC", "HiGHS"):
        result = run(sheets, Solver=solver, Enteros="sí" if whole else "no")
        assert outcome(result) == pytest.approx(expected, rel=1e-7, abs=1e-4)
        assert (summary(result)["Estado"], result["Avisos"]) == ("Óptimo", [])


def test_its_report_and_its_export_give_the_same_plan_again(tmp_path):
    expected = best_outcome(case("apoyo"))
    plan_files(CASES / "apoyo", output=tmp_path / "informe.xlsx")
    assert outcome(plan_files(tmp_path / "informe.xlsx")) == pytest.approx(expected, abs=1e-2)
    exported = interchange.parse(plan(sources(case("apoyo")), {}).export(".lp"), ".lp")
    assert best_value(exported) == pytest.approx(expected[-1])


@pytest.mark.parametrize("seed", range(10))
def test_random_goals_of_every_kind_agree_with_a_second_formulation(seed):
    sheets = varied_university(seed, departments=3)
    required = seed % 3 == 0
    expected = best_outcome(sheets, required=required)
    result = run(sheets, Solver="HiGHS", Intervalos="exigir" if required else "informar")
    if expected is None:
        assert summary(result)["Estado"] == "Infactible"
    else:
        assert outcome(result) == pytest.approx(expected, rel=1e-6, abs=1e-4)


def test_a_head_count():
    """Two seniors teach 4 sections, and 4 juniors the other 8."""
    result = run(small(goal("cantidad", "Categoría=Titular", None, "al menos", 2)))
    assert staff(result) == {("A", "Joven"): 4, ("A", "Mayor"): 2}
    assert (result["Logro"][0]["Tipo"], result["Logro"][0]["Obtenido"]) == ("cantidad", 2)


def test_a_sum_of_an_own_column_tells_like_profiles_apart():
    """A senior for a junior adds 2 articles: 6·0.5 + 2·2 make the 7."""
    sheets = small(goal("suma", None, "artículos", "al menos", 7))
    result = run(
        with_column(sheets, "Perfiles", "Artículos", ["0,5", 2.5, "-"]), Holgura_de_secciones=0
    )
    assert staff(result) == {("A", "Joven"): 4, ("A", "Mayor"): 2}
    assert column(result, "Obtenido", "Logro") == [7]


def test_a_sum_follows_each_departments_own_costs():
    """Juniors cost 6·10 in A and 3·7 in B, which is 31 over 50. Part-timers cost more."""
    sheets = shared(goal("suma", None, "Costo", "como máximo", 50))
    sheets["Cargas"] = [["Departamento", "Perfil", "Costo"], ["B", "Joven", 7]]
    assert outcome(run(sheets)) == [31, 81]


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
def test_a_goal_in_money_weighted_by_its_inverse_is_not_lost(solver):
    """Level 1 forbids any senior, since 6 juniors already cost the 6e7."""
    sheets = small(
        goal("suma", None, "Costo", "como máximo", 6e7, weight=1 / 6e7),
        goal("cantidad", "Categoría=Titular", None, "al menos", 2, level=2),
    )
    for row in sheets["Perfiles"][1:]:
        row[6] *= 1e6
    assert outcome(run(sheets, Solver=solver)) == pytest.approx([0, 2, 6e7])


def test_a_goal_of_the_whole_university_is_met_where_it_is_cheapest():
    """A third of the 9 are seniors, and B has them at 12 instead of 30."""
    sheets = shared(goal("porcentaje", "Categoría=Titular", None, "al menos", 100 / 3))
    sheets["Cargas"] = [["Departamento", "Perfil", "Costo"], ["B", "Mayor", 12]]
    result = run(sheets)
    assert staff(result) == {("A", "Joven"): 6, ("B", "Mayor"): 3}
    assert column(result, "Departamento", "Logro") == ["Toda la universidad"]


def test_a_ratio_of_the_whole_university_adds_up_the_students():
    result = run(shared(goal("alumnos por profesor", None, "Alumnos", "exacto", 10)))
    assert summary(result)["Profesores"] == (100 + 40) / 10


def test_adjusting_reweighs_a_goal_of_the_whole_university():
    """No seniors is below 2 to 4, so their lack is counted, and the plan gets the 3."""
    sheets = shared(goal("cantidad", "Categoría=Titular", None, "como máximo", 3, tolerance=1))
    result = run(sheets, Intervalos="ajustar")
    assert column(result, "Departamento", "Ajustes") == ["Toda la universidad"]
    assert column(result, "Obtenido", "Logro") == [3]


@pytest.mark.parametrize("whole", ["no", "sí"])
def test_a_required_interval_of_the_whole_university_is_named_in_the_conflict(whole):
    """18 sections take at least 9 people. The seniors have nothing to do with it."""
    sheets = shared(
        goal("cantidad", "Categoría=Titular", None, "exacto", 2, tolerance=1),
        goal("cantidad", None, None, "exacto", 6, tolerance=2),
    )
    result = run(sheets, Intervalos="exigir", Enteros=whole)
    assert [
        (row["Departamento"], row["Celda"], row["Qué exige"]) for row in result["Conflicto"]
    ] == [("Toda la universidad", "H3", "Entre 4 y 8 personas.")]


def test_the_least_budget_counts_a_required_interval_of_the_whole_university():
    """One senior and 8 juniors."""
    sheets = shared(goal("cantidad", "Categoría=Titular", None, "exacto", 2, tolerance=1))
    result = run(put(sheets, "Fondos!B2", 95), Intervalos="exigir")
    assert column(result, "Mínimo", "Presupuesto mínimo") == [110]


def test_support_staff_stay_out_of_the_professors_percentages_and_ratios():
    """Half of the 6 professors are seniors, with a technician for every 3. All are DE."""
    sheets = small(
        goal("porcentaje", "Categoría=Titular", "Régimen=DE", "al menos", 50),
        goal("cantidad", "Régimen=MT", None, "como máximo", 0),
        goal("porcentaje", "Categoría=Apoyo", None, "al menos", 100 / 3),
        goal("alumnos por profesor", None, "Alumnos", "al menos", 1),
        goal("suma", "Régimen=DE", "Costo", "al menos", 0, level=2),
    )
    result = run(with_technician(sheets))
    assert staff(result) == {("A", "Joven"): 3, ("A", "Mayor"): 3, ("A", "Técnico"): 2}
    assert column(result, "Obtenido", "Logro") == pytest.approx([50, 0, 100 / 3, 100 / 6, 130])
    assert (summary(result)["Profesores"], summary(result)["Otro personal"]) == (6, 2)
    assert result["Avisos"] == []


@pytest.mark.parametrize(
    ("group", "technicians", "warnings"),
    [
        (None, 0, []),
        ("Régimen=DE", 0, [("Metas", "D2")]),
        ("Régimen=DE; Cuenta como profesor=sí|no", 2, []),
        ("Categoría=Auxiliar|Apoyo", 2, []),
    ],
)
def test_a_head_count_takes_in_support_staff_only_by_name(group, technicians, warnings):
    """Six professors teach. The cheapest way to 8 people is 2 technicians, if they count."""
    result = run(with_technician(small(goal("cantidad", group, None, "al menos", 8))))
    assert staff(result).get(("A", "Técnico"), 0) == technicians
    assert warned(result, "no son profesores") == warnings


@pytest.mark.parametrize(
    "cell", ["1:10", "1/10", "10:1", "1 : 10", "1 a 10", time(1, 10), datetime(1899, 12, 30, 1, 10)]
)
def test_a_ratio_may_be_typed_as_one(cell):
    result = run(small(goal("alumnos por profesor", None, "Alumnos", "exacto", cell)))
    assert summary(result)["Profesores"] == 10


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        (goal("alumnos por profesor", None, "Alumnos", "exacto", "2:35"), "G2", "como 20 o 1:20"),
        (goal("alumnos por profesor", None, "Alumnos", "exacto", "1:0"), "G2", "ser cero"),
        (goal("alumnos por profesor", None, "Alumnos", "exacto", "x"), "G2", "Escriba un número"),
        (
            goal("alumnos por profesor", None, "Alumnos", "exacto", date(2026, 1, 20)),
            "G2",
            "solo 20",
        ),
        (goal("porcentaje", "Régimen=DE", None, "exacto", "1/4"), "G2", "porcentaje, como 25"),
        (goal("cantidad", None, None, "exacto", "20 %"), "G2", "no va un porcentaje"),
        (goal("cantidad", None, None, "exacto", 2e6), "G2", "demasiado grande"),
        (goal("cantidad", None, "Costo", "exacto", 20), "E2", "use el tipo «suma»"),
        (goal("suma", None, None, "exacto", 20), "E2", "que se suma"),
        (goal("suma", None, "Régimen", "exacto", 20), "E2", "no tiene números"),
        (goal("suma", None, "Cost", "exacto", 20), "E2", "¿Quiso decir «Costo»?"),
    ],
)
def test_a_fault_in_a_goal_is_told_at_its_cell(row, cell, words):
    ((reference, text),) = faults(small(row)).items()
    assert reference == f"Metas!{cell}"
    assert words in text


def test_the_cells_of_a_summed_column_are_checked():
    sheets = with_column(
        small(goal("suma", None, "H", "al menos", 1)), "Perfiles", "H", [4, None, 2]
    )
    assert warned(run(sheets), "cuenta como 0") == [("Perfiles", "I3")]
    assert list(faults(put(sheets, "Perfiles!I3", "cuatro"))) == ["Perfiles!I3"]


def test_a_sums_thousands_point_is_not_taken_for_a_decimal(tmp_path):
    sheets = small(goal("suma", None, "Costo", "como máximo", "1.200"))
    with pytest.raises(InputError, match="1200 o como 1,2"):
        plan_files(save_csv(sheets, tmp_path))


def test_a_goal_cannot_be_both_a_departments_and_the_universitys():
    sheets = shared(goal("cantidad", None, None, "al menos", 1))
    assert "no es de un departamento" in faults(put(sheets, "Metas!B2", "A"))["Metas!B2"]
    assert "columna Ámbito" in faults(put(sheets, "Metas!B2", "Universidad"))["Metas!B2"]
