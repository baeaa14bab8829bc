"""The cell formula of Diseñar plantilla."""

from claustro.engines.lp.model import SolverFailure, Status, denoised
from claustro.engines.lp.optimum import optimise
from claustro.engines.lp.solver import HIGHS, Solver
from claustro.jobs.formula_arguments import (
    PREFIX,
    Argument,
    Spill,
    formula,
    points_of,
    range_help,
    sources,
)
from claustro.jobs.workforce import sheets
from claustro.jobs.workforce.job import read
from claustro.lp_reports.analysis import solver_problem
from claustro.lp_reports.sheets import GRADE, SECONDS
from claustro.tables.number_text import figure
from claustro.tables.schema.sheet import Value


@formula(
    "Costo del plan de contratación y formación más barato, con los valores borrosos en un grado.",
    mu="El grado de pertenencia, de 0 a 1, o una columna de grados.",
    personal=range_help(sheets.PEOPLE),
    transiciones=range_help(sheets.TRANSITIONS),
    formacion=range_help(sheets.TRAINING, "no hay cursos"),
    necesidades=range_help(sheets.NEEDS),
    cuotas=range_help(sheets.QUOTAS, "no hay cuotas"),
    restricciones=range_help(sheets.RESTRICTIONS, "no hay otras"),
    constantes=range_help(sheets.CONSTANTS, "rigen las predeterminadas, no las de la hoja"),
)
def COSTO_PLANTILLA(
    mu: Argument,
    personal: Argument,
    transiciones: Argument,
    formacion: Argument = None,
    necesidades: Argument = None,
    cuotas: Argument = None,
    restricciones: Argument = None,
    constantes: Argument = None,
) -> Spill:
    """Return the whole plan's cost at each grade, or a text that says why there is none."""
    grades = points_of(mu=(GRADE, mu))
    given = {
        sheets.CONSTANTS: constantes,
        sheets.PEOPLE: personal,
        sheets.TRANSITIONS: transiciones,
        sheets.TRAINING: formacion,
        sheets.NEEDS: necesidades,
        sheets.QUOTAS: cuotas,
        sheets.RESTRICTIONS: restricciones,
    }
    data = read(sources(given), {})
    solver = Solver(HIGHS, data.constants[SECONDS])  # a cell should not wait for CBC to start

    def cost(grade: float) -> Value:
        try:
            optimum = optimise(data.workforce.at(grade), solver)
        except SolverFailure as error:
            raise solver_problem(error, data.constants) from error
        if optimum.status is Status.TIME_LIMIT:
            return f"{PREFIX}se agotó el tiempo con μ = {figure(grade)}."
        if optimum.status is Status.UNPROVEN:
            return f"{PREFIX}no se pudo confirmar el plan con μ = {figure(grade)}."
        if optimum.value is None:
            return f"{PREFIX}no hay plan con μ = {figure(grade)}. Diseñar plantilla dice por qué."
        return denoised(optimum.value)

    return grades.spill([cost(grade) for (grade,) in grades.valid])
