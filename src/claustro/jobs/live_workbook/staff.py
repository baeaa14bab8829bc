"""Profesores in formulas: the part of a position that each one holds, and what it counts for."""

from dataclasses import dataclass

from claustro.faculty.records import parameters
from claustro.faculty.records.equivalences import OWN_DEDICATIONS
from claustro.faculty.records.sheets import (
    ADMIN_HOURS,
    DEDICATION,
    HIRED,
    IDENTITY,
    IMPROVING,
    RETIRED,
    RETIRED_ACTIVE,
    STATE,
)
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, Ref, literal
from claustro.jobs.live_workbook.reading import UNKNOWN, Reader, Rows, with_room
from claustro.jobs.live_workbook.words import without_zeros
from claustro.tables.schema import equivalence_sheet
from claustro.tables.schema.table import Table

_ROOM_FOR_DEDICATIONS = 3


@dataclass(frozen=True)
class OwnDedications:
    key: Ref
    factor: Ref


@dataclass(frozen=True)
class Staff:
    """The columns of the step of professors that later ones add up."""

    rows: Rows
    is_retired: str  # a condition
    share: Ref  # f
    eligible: Ref
    improving: Ref
    administrative: Ref


def own_dedications(reader: Reader, table: Table) -> OwnDedications:
    """Add the step that reads Equivalencias, of which formulas follow only the dedications."""
    lead = "Las dedicaciones que la facultad añade, con la parte de un cargo que aporta cada una."
    room = with_room(len(table), _ROOM_FOR_DEDICATIONS)
    rows = Rows(reader, table, "Las dedicaciones propias", lead, room)
    kind = table.sheet.column(equivalence_sheet.KIND.name)
    others = "&".join(map(rows.cell, (equivalence_sheet.MEANING, equivalence_sheet.PROPOSAL)))
    rows.forbid(
        f"OR({rows.cell(kind)}<>{literal(OWN_DEDICATIONS.row_kind)},{others}<>{BLANK})",
        kind,
        f"Las fórmulas solo entienden las filas de Tipo «{OWN_DEDICATIONS.row_kind}», con su "
        "nombre y su factor.",
        f"Bórrela, o {AGAIN} a partir de este.",
    )
    name = equivalence_sheet.OWN
    key = rows.add("Clave", rows.words.key(rows.cell(name)))
    is_usual = f"{rows.words.option(DEDICATION.name, key)}<>{UNKNOWN}"
    taken = f"OR({key}={BLANK},{is_usual},{rows.is_repeated(key)})"
    rows.forbid(taken, name, "La dedicación no tiene nombre, o ya existe.", "Dele uno nuevo.")
    factor = rows.number(table.sheet.column(equivalence_sheet.FACTOR.name), 3, needed_if="1")
    rows.close_checks()
    return OwnDedications(key, factor)


def staff(
    reader: Reader, table: Table, constants: LiveConstants, own: OwnDedications | None, cut: str
) -> Staff:
    """Add the step of professors. `cut` is the cell of the cut date, which may be blank."""
    rows = Rows(
        reader,
        table,
        "Lo que aporta cada profesor",
        "f es la parte de un cargo que aporta. Cuenta como jubilable si ha cumplido los años de "
        "servicio en la fecha de corte; para Pmej, si está en mejoramiento; y si no, para Padm, "
        "por sus horas administrativas, cuando pasan del umbral. Un jubilado no cuenta.",
        with_room(len(table)),
    )
    state = rows.choice(STATE)
    is_retired = f"{state}={literal(RETIRED)}"
    factor = _dedication_factor(rows, constants, own, is_retired)
    hired = rows.number(HIRED, needed_if=f"NOT({is_retired})")
    hours = rows.number(ADMIN_HOURS)
    _forbid_repeated_identities(rows)

    still_teaching = constants[parameters.RETIRED_ACTIVE_FACTOR]
    share = f"IF({is_retired},0,IF({state}={literal(RETIRED_ACTIVE)},{still_teaching},{factor}))"
    f = rows.add("f", share, 3, strong=True)
    # As numbers such as 20251231, two dates differ by 10000 for each whole year between them.
    whole_years = f"INT(({_as_digits(cut)}-{_as_digits(hired)})/10000)"
    years = rows.add("Años de servicio", f"IF(OR({is_retired},{cut}={BLANK}),0,{whole_years})", 0)
    on_leave = f"{state}={literal(IMPROVING)}"
    counts = f"AND(NOT({on_leave}),{hours}>{constants[parameters.ADMIN_THRESHOLD]})"
    part = f"MIN({f},{hours}/{constants[parameters.HOURS_PER_POSITION]})"
    is_eligible = f"{years}>={constants[parameters.SERVICE_YEARS]}"
    return Staff(
        rows=rows,
        is_retired=is_retired,
        share=f,
        eligible=rows.add("Jubilable", f"IF({is_eligible},{f},0)", 3),
        improving=rows.add("En mejoramiento", f"IF({on_leave},{f},0)", 3),
        administrative=rows.add("Padm", f"IF({counts},{part},0)", 3),
    )


def _as_digits(day: object) -> str:
    return f"(YEAR({day})*10000+MONTH({day})*100+DAY({day}))"


def _dedication_factor(
    rows: Rows, constants: LiveConstants, own: OwnDedications | None, is_retired: str
) -> Ref:
    key = rows.key(DEDICATION)
    dedication = rows.add(DEDICATION.name, rows.words.option(DEDICATION.name, key, str(key)))
    formula = BLANK
    if own:
        formula = f"IFERROR({own.factor.at(own.key.position_of(key))},{BLANK})"
    for name, parameter in reversed(parameters.DEDICATION_FACTORS.items()):
        formula = f"IF({dedication}={literal(name)},{constants[parameter]},{formula})"
    factor = rows.add("Factor de la dedicación", f"IF({key}={BLANK},{BLANK},{formula})", 3)
    rows.forbid_unknown(f"AND({factor}={BLANK},NOT(AND({is_retired},{key}={BLANK})))", DEDICATION)
    return factor


def _forbid_repeated_identities(rows: Rows) -> None:
    """Check for a person listed twice: «V-01.234.567» is «1234567»."""
    bare = f"LOWER({rows.cell(IDENTITY)})"
    for sign in " .,-/*?~":
        bare = f"SUBSTITUTE({bare},{literal(sign)},{BLANK})"
    plain = rows.add("Cédula, sin signos", bare)
    number = rows.add("Cédula, sin V", f'IF(LEFT({plain},1)="v",MID({plain},2,255),{plain})')
    key = rows.add("Clave de Cédula", f"IF({number}={BLANK},{BLANK},{without_zeros(number)})")
    remedy = "Deje una sola fila por profesor, o corrija la cédula."
    rows.forbid(rows.is_repeated(key), IDENTITY, "La cédula está repetida.", remedy)
