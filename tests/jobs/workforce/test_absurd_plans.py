"""Plans that meet the equations but make no sense. Every figure is a hand calculation."""

import pytest

from claustro.jobs.workforce.job import design
from tests.jobs.workforce.helpers import company, run, small
from tests.support import column, put, sources, summary, table, warned

RESTRICTIONS = "Restricción,Concepto,Categoría,Grupo,Coeficiente,Sentido,Valor\n"


def ranks(assistants=0, associates=0):
    """Twenty Titulares are needed, and courses are far cheaper than hiring."""
    return {
        "Personal": table(f"""
            Categoría,Actual,Costo de contratación
            Asistente,{assistants},10
            Asociado,{associates},60
            Titular,0,100"""),
        "Transiciones": table("""
            De,A,Actuales,Contratados
            Asistente,Asistente,0.8,0.9
            Asistente,Asociado,0.1,0
            Asociado,Asociado,0.8,0.95
            Titular,Titular,0.9,1"""),
        "Formación": table("De,A,Costo\nAsistente,Asociado,5\nAsociado,Titular,8"),
        "Necesidades": table("Categoría,Mínimo\nTitular,20"),
    }


def clerks(*quotas):
    """Forty men and ten women, who all stay, where fifty people are needed."""
    return {
        "Personal": table("""
            Categoría,Grupo,Actual,Costo de contratación
            Oficial,H,40,1
            Oficial,M,10,1"""),
        "Transiciones": table("De,A,Actuales,Contratados\nOficial,Oficial,1,1"),
        "Necesidades": table("Categoría,Mínimo\nOficial,50"),
        "Cuotas": table("\n".join(["Categoría,Grupo,Sentido,Porcentaje", *quotas])),
    }


def only_warning(result):
    (warning,) = result["Avisos"]
    return f"{warning['Hoja']}!{warning['Celda']} {warning['Aviso']}"


@pytest.mark.parametrize("whole", ["no", "sí"])
def test_hired_and_promoted_twice(whole):
    result = run(ranks(), Enteros=whole)
    assert warned(result, "dos veces en un mismo período a 20 personas") == [("Formación", "A3")]
    assert warned(result, "por el curso desde Asistente") == [("Formación", "A3")]
    assert warned(result, "contrata y asciende en un mismo período a 20") == [("Formación", "A2")]


def test_the_plan_repeats_the_doubt_above_its_figures():
    plan = design(sources(ranks()), {"Solver": "HiGHS"}).results[0]
    assert "dos veces" in plan.alerts[0]


def test_the_remedy_gives_a_plan_without_warnings():
    sheets = ranks()
    sheets["Restricciones"] = table(RESTRICTIONS + "Tope,formados,Titular,,,como máximo,0")
    result = run(sheets)
    assert summary(result)["Costo total"] == pytest.approx(20 * 100)
    assert result["Avisos"] == []


def test_two_courses_for_different_people_are_no_double_promotion():
    sheets = ranks(assistants=50, associates=25)
    sheets["Necesidades"].append(["Asociado", 15])
    result = run(sheets)
    # The 20 Asociados who stay are all trained; 5 arrive by themselves, and 10 by the course.
    assert column(result, "Formados", "Formados") == pytest.approx([10, 20])
    assert result["Avisos"] == []


def test_promoted_by_a_transition_and_then_by_a_course():
    sheets = ranks(assistants=100, associates=15)
    sheets["Necesidades"].append(["Asociado", 0])
    # Of the 20 trainees, 12 were Asociados; the other 8 are of the 10 who have just become so.
    warning = only_warning(run(sheets))
    assert "dos veces en un mismo período a 8 personas" in warning
    assert "por la transición desde Asistente" in warning


def test_a_category_without_a_need_is_emptied():
    result = run(ranks(associates=25))
    assert only_warning(result).startswith("Personal!B3 Asociado se queda sin nadie")


def test_courses_that_undo_each_other():
    sheets = ranks(assistants=50, associates=50)
    sheets["Formación"].append(["Asociado", "Asistente", 1])
    sheets["Necesidades"] = table("Categoría,Mínimo\nAsistente,40\nAsociado,45")
    sheets["Restricciones"] = table(RESTRICTIONS + "Cursos,formados,,,,al menos,10")
    assert warned(run(sheets), "y a otras al revés") == [("Formación", "A4")]


def test_the_papers_supervisors_are_hired_to_become_operators():
    warning = only_warning(run(company()))
    assert warning.startswith("Necesidades!B3 Supervisores termina con 782 personas")
    assert "Se contrata a 703 personas, y de ellas el 8 % pasa a Operadores" in warning
    assert "«Tope de operadores» (Restricciones!G4)" in warning
    assert "Gerentes" not in warning


def test_hiring_to_dilute_a_group_names_the_quota():
    # The 40 men are 10 % of 400. The second quota holds anyway.
    warning = only_warning(run(clerks("Oficial,H,como máximo,10", "Oficial,M,al menos,20")))
    assert "termina con 400 personas, aunque su necesidad es de 50" in warning
    assert warning.endswith("al quitar «Cuota de H en Oficial» (Cuotas!D2).")


def test_two_limits_that_each_force_the_surplus_are_named_together():
    warning = only_warning(run(clerks("Oficial,H,como máximo,10", "Oficial,M,al menos,90")))
    assert "a la vez «Cuota de H en Oficial» (Cuotas!D2) y «Cuota de M en Oficial»" in warning


def test_a_categorys_own_quota_is_blamed_before_a_distant_limit():
    """Without the cap, the men could all be trained into Jefe, and there would be no surplus."""
    sheets = clerks("Oficial,H,como máximo,10")
    sheets["Personal"] += table("Jefe,H,1,9\nJefe,M,1,9")
    sheets["Transiciones"].append(["Jefe", "Jefe", 1, 1])
    sheets["Formación"] = table("De,A,Costo\nOficial,Jefe,1")
    sheets["Restricciones"] = table(RESTRICTIONS + "Tope,formados,Jefe,,,como máximo,0")
    assert only_warning(run(sheets)).endswith("al quitar «Cuota de H en Oficial» (Cuotas!D2).")


def test_a_surplus_that_only_whole_people_cause():
    # In fractions, 40/0.79 = 50.6 people do. In whole ones, 79 % needs a multiple of 100.
    warning = only_warning(run(clerks("Oficial,H,exacto,79"), Enteros="sí"))
    assert "termina con 100 personas" in warning and "personas enteras" in warning


def test_staff_who_stay_anyway_are_no_surplus():
    assert run(put(clerks(), "Necesidades!B2", 5))["Avisos"] == []


def test_staff_that_a_restriction_asks_for_in_place_of_a_need_are_no_surplus():
    sheets = ranks(associates=40)
    sheets["Restricciones"] = table(RESTRICTIONS + "Base,plantilla,Asistente,,,al menos,30")
    assert run(sheets)["Avisos"] == []
    put(sheets, "Restricciones!B2", "contratados")
    assert "27 personas, aunque no figura en Necesidades" in only_warning(run(sheets))


def test_the_part_that_leaves_typed_as_the_part_that_stays():
    # Six more are needed, and 5 % of those hired stay.
    warning = only_warning(run(put(small(), "Transiciones!D2", 0.05)))
    assert warning.startswith("Transiciones!D2 El plan contrata a 120 personas como Oficial")


def test_a_need_with_a_digit_too_many():
    warning = only_warning(run(put(small(), "Necesidades!B2", 120)))
    assert warning.startswith("Necesidades!B2 La necesidad de Oficial es 12 veces")
