"""Several years: Williams's published optima, the guide's example, and hand calculations."""

import re

import highspy
import openpyxl
import pytest

import claustro
from claustro.jobs.workforce.formulas import COSTO_PLANTILLA
from claustro.jobs.workforce.job import design
from tests.jobs.workforce.helpers import add_column, run, small
from tests.support import CASES, ROOT, case, column, put, sources, summary, table, warned

RESTRICTIONS = "Restricción,Concepto,Categoría,Grupo,Coeficiente,Sentido,Valor,Año\n"


def guide_tables():
    """Return each table of the guide's page, under the bold name in the line before it."""
    text = (ROOT / "docs/guia/plantilla-varios-anos.md").read_text(encoding="utf-8")
    found = {}
    for line, rows in re.findall(r"^(.+)\n\n((?:\|.*\n)+)", text, flags=re.MULTILINE):
        header, _, *body = (
            [cell.strip() for cell in row.strip("|").split("|")] for row in rows.splitlines()
        )
        found[[header[0], *re.findall(r"\*\*(.+?)\*\*", line)][-1]] = [header, *body]
    return found


def faculty(restrictions=None):
    """The guide's example. Each year 8 Asistentes and 2 Titulares leave, and 2028 needs 9 more."""
    tables = guide_tables()
    names = ("Personal", "Transiciones", "Formación", "Necesidades", "Restricciones")
    sheets = {name: tables[name] for name in names}
    if restrictions:
        sheets["Restricciones"] = table(RESTRICTIONS + restrictions)
    return sheets


@pytest.mark.parametrize("solver", ["CBC", "HiGHS"])
@pytest.mark.parametrize(
    ("objective", "fact", "published"),
    [("costo", "Costo total", 498677.29), ("bajas", "Bajas", 841.80)],
)
def test_williams(solver, objective, fact, published):
    facts = summary(run(case("williams"), Solver=solver, Objetivo=objective))
    assert facts["Estado"] == "Óptimo" and solver in facts["Solver"]
    assert facts[fact] == pytest.approx(published, abs=0.005)


def test_the_guides_example():
    """The guide works its figures out by hand."""
    result = run(faculty())
    header, *rows = guide_tables()["Plan por año"]
    assert next(iter(result)) == "Plan por año"
    assert result["Plan por año"] == [dict(zip(header, map(int, r), strict=True)) for r in rows]
    assert summary(result)["Costo total"] == 550
    assert column(result, "Asistente", "Plantilla por año") == [40, 40, 45, 45]
    assert column(result, "Año", "Formados") == [2026, 2027, 2028]


def shrinking_faculty():
    sheets = put(faculty(), "Necesidades!B6", 20)
    add_column(sheets, "Personal", "Costo de baja", 5)
    return add_column(sheets, "Personal", "Costo de exceso", 8)


def test_the_guides_two_objectives_and_what_each_says_of_the_other():
    _, *rows = guide_tables()["Objetivo"]
    for (objective, dismissals, cost), other in zip(rows, rows[::-1], strict=True):
        report = design(sources(shrinking_faculty()), {"Objetivo": objective, "Solver": "HiGHS"})
        facts = summary(report.as_json())
        assert (facts["Bajas"], facts["Costo total"]) == (int(dismissals), int(cost))
        lead = report.results[0].lead
        assert (
            f"da de baja a {dismissals} personas." if int(dismissals) else "no da de baja a nadie."
        ) in lead
        assert lead.endswith(
            f"El costo total es {cost}. Con la constante Objetivo en "
            f"«{other[0]}», las bajas serían {other[1]} y el costo, {other[2]}."
        )


def prices(result):
    return {row["Restricción"]: row["Precio sombra"] for row in result["Precios sombra"]}


def test_prices_name_the_year():
    """One more hire in 2028 spares 1.25 hires in 2027, at 10 each."""
    assert prices(run(faculty()))["Concursos en 2028"] == -2.5


def test_the_price_of_a_dismissal():
    """Of four over the need, three may stay. One more dismissal, at 5, spares an excess of 8."""
    sheets = clerks(2, baja=5, exceso=8)
    sheets["Restricciones"].append(["Sobrantes", "exceso", "", "", 1, "como máximo", 3])
    result = run(sheets, Objetivo="bajas")
    assert (summary(result)["Bajas"], prices(result)["Bajas"]) == (1, -3)


def test_a_conflict_and_its_repair_name_the_year():
    """Ten hires only replace those who leave. 2028 takes 19, or 9 who stay from 2027."""
    result = run(put(faculty(), "Restricciones!D2", 10))
    conflict = {row["Restricción"]: row for row in result["Conflicto"]}
    assert conflict["Concursos en 2028"]["Qué exige"] == (
        "En 2028, debe haber como máximo 10 contratados en total."
    )
    assert conflict["Necesidad de Titular en 2028"]["Celda"] == "B7"
    assert conflict["Balance de Titular en 2028"]["Qué exige"].startswith(
        "En 2028, en Titular queda, de la plantilla de 2027, el 90 % de Titular, más"
    )
    needed = {row["Restricción"]: row["Valor necesario"] for row in result["Reparaciones"]}
    assert needed["Concursos en 2028"] == 19
    assert needed["Concursos en 2027"] == pytest.approx(10 + 6 / 0.9 + 3 / 0.8)  # 6 are Titulares
    assert column(result, "Qué hacer", "Cambio mínimo") == ["Subir «Concursos en 2028» de 10 a 19."]


def test_a_limit_for_each_year():
    """With 17 hires in 2028, the other 2 take 2.5 more in 2027."""
    rows = "\n".join(
        f"Concursos,contratados,,,1,como máximo,{cap},{year}"
        for year, cap in ((2026, 10), (2027, 15), (2028, 17))
    )
    assert column(run(faculty(rows)), "Contratados", "Plan por año") == [10, 12.5, 17]


def test_a_term_for_one_year_only():
    """In 2028 the 6 trainees take up places too, so 21 − 6 leaves the guide's 15."""
    sheets = faculty("Plazas,contratados,,,1,como máximo,21,\nPlazas,formados,,,1,,,2028")
    plan = run(sheets)["Plan por año"]
    assert plan[2]["Contratados"] + plan[2]["Formados"] == pytest.approx(21)
    assert plan[1]["Contratados"] > 10


def test_one_budget_for_the_whole_plan():
    """Without a cap on hires the years cost 130, 130 and 190 + 90."""
    sheets = faculty(
        "Fondo,costo,,,1,como máximo,500,2026\nFondo,costo,,,1,,,2027\nFondo,costo,,,1,,,2028"
    )
    result = run(sheets)
    (repair,) = result["Reparaciones"]
    assert (repair["Restricción"], repair["Valor necesario"]) == ("Fondo entre 2026 y 2028", 540)
    assert warned(result, "suma de 2026 a 2028, no para cada año") == [("Restricciones", "G2")]


def test_a_fuzzy_cap_holds_at_one_grade_in_every_year():
    """With a cap of c, c − 10 spare Titulares a year give (c − 10)(1 + 0.9 + 0.81) = 9."""
    sheets = put(faculty(), "Restricciones!D2", 10)
    add_column(add_column(sheets, "Restricciones", "Desde", 10), "Restricciones", "Hasta", 15)
    facts = summary(run(sheets, Pasos=2))
    assert facts["Menor μ con solución"] == pytest.approx(9 / 2.71 / 5, abs=2e-6)
    assert (facts["μ"], facts["Costo total"]) == (1, 550)


def test_whole_people():
    """2028 lacks 3, which 3.75 Asistentes hired in 2027 would make up. It takes 4."""
    result = run(put(faculty(), "Restricciones!D2", 16), Enteros="sí")
    assert column(result, "Contratados", "Plan por año") == [10, 14, 16]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(("objective", "cost"), [("costo", 380), ("bajas", 398)])
def test_the_export_solves_alone_and_keeps_the_year_of_a_long_name(
    tmp_path, suffix, objective, cost
):
    sheets = put(shrinking_faculty(), "Restricciones!A2", "Concursos de oposición " * 4)
    report = design(sources(sheets), {"Solver": "HiGHS", "Objetivo": objective})
    path = tmp_path / f"plan{suffix}"
    path.write_text(report.export(suffix))
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.readModel(str(path))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(cost)
    caps = [name[-5:] for name in solver.getLp().row_names_ if name.startswith("Concursos")]
    assert caps == ["_2026", "_2027", "_2028"]


def test_the_cell_formula():
    sheets = shrinking_faculty()
    ranges = [sheets[name] for name in ("Personal", "Transiciones", "Formación", "Necesidades")]
    ranges += [None, sheets["Restricciones"]]
    assert COSTO_PLANTILLA(1, *ranges) == 380
    assert COSTO_PLANTILLA(1, *ranges, table("Parámetro,Valor\nObjetivo,bajas")) == 398


def test_a_report_has_its_charts_and_can_be_run_again(tmp_path):
    path = tmp_path / "informe.xlsx"
    options = {"Objetivo": "bajas", "Solver": "HiGHS"}
    first = claustro.design(CASES / "williams", overrides=options, output=path)
    assert claustro.design(path)["Plan"] == first["Plan"]
    book = openpyxl.load_workbook(path)
    for name in ("Plan por año", "Plantilla por año"):
        (chart,) = book[name]._charts
        assert len(chart.series) == 3


def clerks(need, **costs):
    """Six of ten clerks stay, in one period."""
    sheets = put(small(), "Necesidades!B2", need)
    for concept, cost in costs.items():
        add_column(sheets, "Personal", f"Costo de {concept.replace('_', ' ')}", cost)
    return sheets


def test_a_plan_without_the_new_columns_shows_none_of_them():
    result = run(small())
    assert list(result["Plan"][0]) == [
        *("Categoría", "Grupo", "Actual", "Contratados", "Formados"),
        *("Plantilla", "Porcentaje", "Costo"),
    ]
    assert not {"Bajas", "Años"} & summary(result).keys()


def test_no_more_people_work_half_time_than_there_are():
    """All 6 on half time still leave 2 posts over a need of 1."""
    (row,) = run(clerks(1, exceso=10, media_jornada=1))["Plan"]
    assert (row["Media jornada"], row["Exceso"], row["Costo"]) == (6, 2, 26)


def test_a_cheap_group_cannot_carry_the_excess_of_a_dear_one():
    sheets = clerks(2) | {
        "Personal": table("""
            Categoría,Grupo,Actual,Costo de contratación,Costo de exceso
            Oficial,H,10,100,7
            Oficial,M,5,100,1""")
    }
    assert column(run(sheets), "Exceso", "Plan") == [4, 3]  # 6 and 3 stay


def test_a_needs_tolerance_leaves_no_excess_unpaid():
    sheets = add_column(clerks(2, exceso=10), "Necesidades", "Tolerancia", 3)
    assert set(column(run(sheets, Pasos=2), "Costo", "Tolerancias")) == {40}


def test_a_needs_tolerance_lets_an_exact_need_fall_short():
    """Ten hires leave 11 of the 12 needed, which is a quarter of the tolerance."""
    sheets = add_column(clerks(12, exceso=10), "Necesidades", "Tolerancia", 4)
    sheets["Restricciones"].append(["Tope", "contratados", "", "", 1, "como máximo", 10])
    assert summary(run(sheets, Pasos=1))["Satisfacción"] == 0.75


def test_trainees_who_do_not_arrive():
    """Half arrive, so the 2, 2 and 6 Titulares take twice as many courses, at 25 with the hire."""
    sheets = add_column(faculty(), "Formación", "Permanencia", "50 %")
    del sheets["Restricciones"]
    result = run(put(sheets, "Personal!C3", 60))
    assert column(result, "Llegan", "Formados") == [2, 2, 6]
    assert column(result, "Salidas por formación", "Plan por año") == [2, 2, 6]
    assert column(result, "Salidas", "Plan por año") == [10, 10, 10]


@pytest.mark.parametrize(
    ("dropped", "words"),
    [
        ("Costo de baja", "sin contar el exceso y contando como media persona"),
        ("Costo de exceso", "en Técnicos, contando como media persona"),
    ],
)
def test_an_exact_need_reads_well_with_or_without_excess(dropped, words):
    sheets = put(case("williams"), "Necesidades!C3", 9000)
    at = sheets["Personal"][0].index(dropped)
    sheets["Personal"] = [row[:at] + row[at + 1 :] for row in sheets["Personal"]]
    sheets["Necesidades"] = sheets["Necesidades"][:4]
    sheets["Restricciones"] = [row for row in sheets["Restricciones"] if row[1] != "exceso"]
    conflict = design(sources(sheets), {"Solver": "HiGHS"}).as_json()["Conflicto"]
    assert any(words in row["Qué exige"] for row in conflict)


def test_a_rate_of_leaving_written_for_that_of_staying_is_told():
    sheets = put(case("williams"), "Transiciones!C2", 0.1)
    result = design(sources(sheets), {"Solver": "HiGHS"}).as_json()
    assert warned(result, "del personal de") == [("Transiciones", "C2")]
    assert warned(result, "se va el 90 % del personal de Básicos")
