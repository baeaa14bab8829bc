"""The allocation's own sheets of data: Actividades and Indicadores."""

from claustro.faculty.records import sheets as university
from claustro.faculty.records.sheets import DEPARTMENT, SCHOOL
from claustro.tables.schema.kinds import Number, Year
from claustro.tables.schema.sheet import Column, Need, Sheet, Tab

_PERCENT = Number(maximum=1000, percent=True)


def _activity(name: str, what: str, alias: str, use: str = "") -> Column[float]:
    """Return a column of Actividades. One without a `use` is only kept in the record."""
    long_name = f"Porcentaje de {what}"
    return Column(
        name,
        f"{long_name}. {use or 'No influye en el cálculo.'}",
        (alias, long_name, f"{long_name} ({name})"),
        long_name=f"{long_name} ({name})",
        kind=_PERCENT,
        need=Need.VALUE if use else Need.NOTHING,
        is_informative=not use,
    )


def _performance(name: str) -> Column[float]:
    help = f"Porcentaje de lo requerido en {INDICATOR_MEANINGS[name]}."
    return Column(name, help, kind=Number(percent=True), need=Need.NOTHING)


YEAR = Column("Año", "Año del informe de actividades.", ("Anio",), kind=Year())
OTHER_TEACHING = _activity("POAD", "otras actividades de docencia", "PDOAD", "Da el indicador I3.")
RESEARCH = _activity("PAI", "actividades de investigación", "PDAI", "Da el indicador I1.")
OUTREACH = _activity("PAEX", "actividades de extensión", "PDAEX", "Da el indicador I2.")
ACTIVITIES = Sheet(
    "Actividades",
    "Una fila por departamento y año, con los porcentajes de su informe de actividades.",
    ("Actividades cumplidas",),
    columns=(
        DEPARTMENT,
        YEAR,
        _activity("PAD", "actividades de docencia", "PDAD"),
        OTHER_TEACHING,
        RESEARCH,
        OUTREACH,
        _activity("PAM", "actividades de mejoramiento", "PDAM"),
        _activity("PAA", "actividades administrativas", "PDA"),
        SCHOOL,
    ),
    usual_columns=(SCHOOL,),
    row_order_matters=False,
)

INDICATOR_MEANINGS = {
    "I1": "investigación",
    "I2": "extensión",
    "I3": "otras actividades de docencia",
    "I4": "profesores jubilables",
}
PERFORMANCE_COLUMNS = (_performance("I1"), _performance("I2"), _performance("I3"))
RETIREMENT_COLUMN = Column(
    "I4",
    f"Porcentaje de {INDICATOR_MEANINGS['I4']}.",
    kind=Number(maximum=100, percent=True),
    need=Need.NOTHING,
)
INDICATOR_COLUMNS = (*PERFORMANCE_COLUMNS, RETIREMENT_COLUMN)
DEFICIT = Column(
    "R",
    "Déficit de profesores, en cargos a dedicación exclusiva y con signo positivo.",
    ("Déficit",),
    kind=Number(),
)
GIVEN_PRIORITY = Column(
    "Prioridad",
    "Solo si ya está decidida: sustituye a las reglas, y entonces I1 a I4 pueden faltar.",
    kind=Number(maximum=100, percent=True),
    need=Need.NOTHING,
)
INDICATORS = Sheet(
    "Indicadores",
    "Para quien ya tiene los indicadores: sustituye a Profesores, Materias, Inscritos "
    "y Actividades. Una fila por departamento.",
    columns=(DEPARTMENT, *INDICATOR_COLUMNS, DEFICIT, GIVEN_PRIORITY, SCHOOL),
    row_order_matters=False,
    tab=Tab.WITH_ROWS,
)

RECORD_SHEETS = (*university.SHEETS, ACTIVITIES)
