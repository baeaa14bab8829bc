"""The cell formula of Planificar por metas."""

from claustro.engines.lp.model import Status
from claustro.jobs.formula_arguments import (
    PREFIX,
    Argument,
    Spill,
    formula,
    range_help,
    refusal,
    single,
    sources,
    with_header,
)
from claustro.jobs.goal_plan import sheets
from claustro.jobs.goal_plan.job import plan_with_status
from claustro.tables.schema.keys import NameIndex
from claustro.tables.schema.kinds import Text
from claustro.tables.schema.sheet import Column
from claustro.tables.sentence import say
from claustro.tables.text import quoted

_TABLE = Column("tabla", "", kind=Text(), default="Planta")
_NOT_OPTIMAL = {
    Status.TIME_LIMIT: "detenido por tiempo",
    Status.UNPROVEN: "óptimo sin confirmar",
}


@formula(
    "Planta profesoral que mejor cumple las metas, u otra tabla del mismo plan.",
    departamentos=range_help(sheets.DEPARTMENTS),
    perfiles=range_help(sheets.PROFILES),
    metas=range_help(sheets.GOALS),
    fondos=range_help(sheets.FUNDS),
    constantes=range_help(sheets.CONSTANTS, "rigen las predeterminadas, no las de la hoja"),
    tabla="Opcional: qué tabla dar, como Logro, Capacidad, Niveles o Resumen. Si falta, Planta.",
    planta_actual=range_help(sheets.CURRENT, "se parte de cero"),
    cargas=range_help(sheets.DEPARTMENT_LOADS, "no se usa"),
)
def PLAN_POR_METAS(
    departamentos: Argument,
    perfiles: Argument,
    metas: Argument,
    fondos: Argument,
    constantes: Argument = None,
    tabla: Argument = None,
    planta_actual: Argument = None,
    cargas: Argument = None,
) -> Spill:
    """Return one table of the plan, with a last row that says so if it is not proven best."""
    wanted = single("tabla", _TABLE, tabla)
    given = {
        sheets.CONSTANTS: constantes,
        sheets.DEPARTMENTS: departamentos,
        sheets.PROFILES: perfiles,
        sheets.GOALS: metas,
        sheets.FUNDS: fondos,
        sheets.DEPARTMENT_LOADS: cargas,
        sheets.CURRENT: planta_actual,
    }
    report, status, reason = plan_with_status(sources(given), {})
    tables = {table.name: table for table in report.tables}
    name = NameIndex(tables).spelling(wanted)
    if name is None:
        if not report.has_result:
            raise refusal("", reason)
        message = say("Este plan no tiene la tabla «{}».", wanted)
        raise refusal("tabla", message, say("Escriba {}.", quoted(tables, "o")))
    header, *rows = with_header(tables[name])
    if doubt := _NOT_OPTIMAL.get(status):
        notice = f"{PREFIX}{doubt}; puede haber un plan mejor."
        rows.append([notice, *[None] * (len(header) - 1)])
    return [header, *rows]
