"""Each kind of fuzzy value in the model (P), and a budget for one group, worked by hand."""

import pytest

from tests.jobs.workforce.helpers import run
from tests.support import column, summary, table

RESTRICTIONS = "Restricción,Concepto,Categoría,Grupo,Coeficiente,Sentido,Valor,Desde,Hasta"
# Ten more clerks are needed, and nobody leaves. A hire costs 1 in group A, and 3 in group B.
CLERKS = {
    "Personal": table("""
        Categoría,Grupo,Actual,Costo de contratación
        Oficial,A,5,1
        Oficial,B,5,3"""),
    "Transiciones": table("De,A,Actuales,Contratados\nOficial,Oficial,1,1"),
    "Necesidades": table("Categoría,Mínimo\nOficial,20"),
}


def costs_at_0_half_and_1(sheets):
    return column(run(sheets, Pasos=2), "Costo", "Barrido")


def test_a_fuzzy_quota():
    """A may have 10, 12 and 14 of the 20, so it hires 5, 7 and 9, and B the rest."""
    quotas = table("""
        Categoría,Grupo,Sentido,Porcentaje,Desde,Hasta
        Oficial,A,como máximo,50,50,70""")
    costs = costs_at_0_half_and_1(CLERKS | {"Cuotas": quotas})
    assert costs == pytest.approx([5 + 3 * 5, 7 + 3 * 3, 9 + 3 * 1])


def test_a_fuzzy_coefficient():
    """A hires at most 1, 2.5 and 4 for each hire of B, which then takes 10/2, 10/3.5 and 10/5."""
    restrictions = table(f"""
        {RESTRICTIONS}
        Mezcla,contratados,,A,1,como máximo,0,,
        Mezcla,contratados,,B,-1,,,-1,-4""")
    costs = costs_at_0_half_and_1(CLERKS | {"Restricciones": restrictions})
    assert costs == pytest.approx([10 + 2 * hired_in_b for hired_in_b in (5, 10 / 3.5, 2)])


def test_a_fuzzy_cost_of_training():
    """Two heads are lacking. Training one costs 8, 6 and 4, which is less than hiring at 20."""
    sheets = {
        "Personal": table("Categoría,Actual,Costo de contratación\nOficial,10,3\nJefe,1,20"),
        "Transiciones": table("De,A,Actuales,Contratados\nOficial,Oficial,1,1\nJefe,Jefe,1,1"),
        "Formación": table("De,A,Costo,Desde,Hasta\nOficial,Jefe,8,8,4"),
        "Necesidades": table("Categoría,Mínimo\nOficial,8\nJefe,3"),
    }
    assert costs_at_0_half_and_1(sheets) == pytest.approx([16, 12, 8])


def test_a_budget_for_one_group_leaves_out_what_the_others_cost():
    """A's 4 pay for 4 hires, and B takes the other 6."""
    restrictions = table(f"{RESTRICTIONS}\nGasto de A,costo,,A,1,como máximo,4,,")
    result = run(CLERKS | {"Restricciones": restrictions})
    assert summary(result)["Costo total"] == pytest.approx(4 + 3 * 6)
