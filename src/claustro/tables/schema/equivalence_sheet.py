"""The declaration of Equivalencias: the user's own names, and what to fill in or leave out.

A column that declares `own_options` adds one more kind of row, which gives it a new option.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from claustro.tables.grid import Source
from claustro.tables.schema import glossary
from claustro.tables.schema.kinds import Choice, Number, Text
from claustro.tables.schema.sheet import AnyColumn, Column, Need, OwnOptions, Sheet, Tab
from claustro.tables.text import label_key

# What Preparar datos says of a row that it proposes, and what the user may answer.
PROPOSED = "aplicada"
TO_CONFIRM = "por confirmar"
TO_COMPLETE = "por completar"
ACCEPTED = "aceptada"
REJECTED = "rechazada"

_ROW_KINDS = {
    glossary.SHEET_NAME: ("archivo",),
    glossary.HEADER: ("columna",),
    glossary.VALUE: (),
    glossary.EXCLUDE: (),
    glossary.INCLUDE: (),
    glossary.FIXED: (),
    glossary.FILL: (),
}
KIND = Column(
    "Tipo",
    "«hoja», «encabezado» y «valor» traducen un nombre. «excluir» deja fuera las filas que tienen "
    "un valor, e «incluir», todas las demás. «fijo» llena una columna que falta o está en blanco. "
    "«rellenar» da a cada celda en blanco el valor de arriba.",
    kind=Choice(_ROW_KINDS),
    width=13,
)
OWN = Column(
    "Su nombre",
    f"Como aparece en sus datos. Al excluir o incluir, un * vale por cualquier texto, y "
    f"«{glossary.BLANK}», por una celda vacía.",
    ("Dice", "Original"),
    kind=Text(),
    need=Need.NOTHING,
    width=28,
    is_code=True,
)
MEANING = Column(
    "Equivale a",
    f"Como se llama en Claustro. «{glossary.IGNORE}» deja fuera esa hoja, esa columna o las filas "
    f"con ese valor. En un «fijo», el valor, o «{glossary.OWN_NAME}».",
    ("Significa",),
    kind=Text(),
    need=Need.NOTHING,
    width=28,
    is_code=True,
)
IN_COLUMN = Column(
    "Columna",
    "La columna a la que se refiere la fila, con su encabezado o con el de Claustro. "
    "No hace falta en «hoja» ni en «encabezado».",
    kind=Text(),
    need=Need.NOTHING,
    width=20,
)
IN_SHEET = Column(
    "Hoja",
    "En qué hoja rige, sea de Claustro o suya. En blanco, en todas.",
    kind=Text(),
    need=Need.NOTHING,
    width=16,
)
FACTOR = Column("Factor", "", kind=Number(maximum=1, ratio=True), need=Need.NOTHING)
PROPOSAL = Column(
    "Propuesta",
    f"Marca las filas que propuso Preparar datos. Una «{TO_CONFIRM}» no rige hasta que usted "
    f"elija «{ACCEPTED}»; una «{TO_COMPLETE}», hasta que llene lo que le falta; y una "
    f"«{REJECTED}», nunca.",
    kind=Choice(
        {
            PROPOSED: (),
            TO_CONFIRM: (),
            TO_COMPLETE: (),
            ACCEPTED: ("sí", "aceptar"),
            REJECTED: ("no", "rechazar"),
        }
    ),
    need=Need.NOTHING,
    width=15,
    is_informative=True,
)
REASON = Column(
    "Motivo",
    "Por qué se propuso, o una nota suya. No influye en el cálculo.",
    kind=Text(is_remark=True),
    need=Need.NOTHING,
    width=60,
)


@dataclass(frozen=True, eq=False, kw_only=True)
class EquivalencesSheet(Sheet):
    own_options: OwnOptions | None


@cache
def equivalences_sheet(own_options: OwnOptions | None) -> EquivalencesSheet:
    """Return the declaration of Equivalencias, with a kind of row for these own options."""
    columns: list[AnyColumn] = [KIND, OWN, MEANING, IN_COLUMN, IN_SHEET]
    if own_options is not None:
        columns[0] = replace(
            KIND,
            help=f"{KIND.help} {own_options.row_help}",
            kind=Choice({**_ROW_KINDS, own_options.row_kind: ()}),
        )
        columns.append(replace(FACTOR, help=own_options.factor_help))
    return EquivalencesSheet(
        "Equivalencias",
        "Opcional: los nombres que usa su universidad, y qué filas no cuentan, para no tener que "
        "cambiar los datos.",
        columns=[*columns, PROPOSAL, REASON],
        row_order_matters=False,
        has_symbols=True,  # «Total» may be a header to translate
        own_options=own_options,
        tab=Tab.WITH_ROWS,
    )


def equivalences_for(sheets: Sequence[Sheet]) -> EquivalencesSheet:
    """Return the Equivalencias that takes the own options which these sheets' columns declare."""
    declared = {column.own_options for sheet in sheets for column in sheet.columns} - {None}
    if len(declared) > 1:
        raise ValueError("Equivalencias has one Factor column, so one kind of own options.")
    return equivalences_sheet(declared.pop() if declared else None)


def is_equivalences(source: Source) -> bool:
    spellings = equivalences_sheet(None).spellings()
    return not source.is_spare and any(label_key(name) in spellings for name in source.names)
