"""The sheet Equivalencias as every workbook shows it, with its rows for own dedications."""

from claustro.tables.schema.equivalence_sheet import equivalences_sheet
from claustro.tables.schema.sheet import OwnOptions

OWN_DEDICATIONS = OwnOptions(
    row_kind="dedicación",
    row_help="«dedicación» añade una que Claustro no tiene.",
    factor_help="De una dedicación propia, la parte de un cargo que aporta.",
    misplaced_factor_remedy="Solo lo lleva una «dedicación» nueva, sin «Equivale a».",
    not_used="Este libro no usa dedicaciones.",
    already_exists="Esa dedicación ya existe.",
    already_exists_remedy="Para cambiar su factor, use la constante «Factor {option}».",
)

# One such sheet can serve all of a university's workbooks, so a job that reads no dedications
# takes it too: `Book(sources, SHEETS, EQUIVALENCES)`.
EQUIVALENCES = equivalences_sheet(OWN_DEDICATIONS)
