"""The share-out in formulas, and Tabla 4 in order of priority."""

from dataclasses import dataclass

from claustro.faculty import parameters
from claustro.jobs.live_workbook.constants import LiveConstants
from claustro.jobs.live_workbook.draft import BLANK, Draft, Ref, literal
from claustro.jobs.live_workbook.indicators import Figures
from claustro.jobs.live_workbook.verdict import CHECKS, FAILED, PASSED, Verdict


@dataclass(frozen=True)
class MainFormulas:
    columns: list[str]  # of Tabla 4
    lead: str


def check_positions(constants: LiveConstants) -> None:
    positions, hours = constants[parameters.POSITIONS], constants[parameters.HOURS]
    constants.forbid(
        f"AND({positions}={BLANK},{hours}={BLANK})",
        parameters.POSITIONS,
        "Falta decir cuántos cargos hay para repartir.",
        f"Escriba «{parameters.POSITIONS.name}» u «{parameters.HOURS.name}».",
    )
    gap = f"ABS({positions}-{hours}/{constants[parameters.HOURS_PER_POSITION]})"
    constants.forbid(
        f"IF(OR({positions}={BLANK},{hours}={BLANK}),0,{gap}>1E-09*{positions})",
        parameters.HOURS,
        f"«{parameters.HOURS.name}» no equivale a «{parameters.POSITIONS.name}».",
        "Deje en blanco una de las dos.",
    )


def share_out(
    draft: Draft, figures: Figures, priorities: Ref, constants: LiveConstants, verdict: Verdict
) -> MainFormulas:
    """Add the last steps, which are blank while a check fails."""
    departments = figures.departments
    totals = draft.step(
        "Cargos",
        "Los cargos que hay para repartir",
        "Todos reciben primero una parte común de sus Sugeridos: el mínimo garantizado, o la mayor "
        "que alcance para todos. Con el reparto proporcional, ese mínimo es el 100 %.",
        1,
    )
    failures = totals.add("Comprobaciones que fallan", verdict.failures, 0).cell(0)
    totals.unused = f"{failures}>0"
    rows = departments.step(
        "Reparto",
        "El reparto de los cargos",
        "Sugeridos = Prioridad × R / 100. Tras la parte común, se atiende de mayor a menor "
        "prioridad redondeada. Si los cargos se agotan entre empatados, todos reciben la misma "
        "parte de lo que les falta.",
    )
    rows.step.unused = f"OR({failures}>0,{rows.step.unused})"
    add = rows.step.add
    priority = add("Prioridad", str(priorities), 2)
    deficit = add("R", str(figures.deficit), 2)
    suggested = add("Sugeridos", f"{priority}*{deficit}/100", 2)

    hours, each = constants[parameters.HOURS], constants[parameters.HOURS_PER_POSITION]
    given = f"IF({hours}={BLANK},{constants[parameters.POSITIONS]},{hours}/{each})"
    available = totals.add("Cargos disponibles", given, 2, strong=True).cell(0)
    wanted = totals.add("Sugeridos", f"SUM({suggested.all})", 2).cell(0)
    is_proportional = constants.is_(parameters.SHARING, parameters.PROPORTIONAL)
    promised = f"IF({is_proportional},1,{constants[parameters.GUARANTEE]}/100)"
    part = f"IF({wanted}=0,0,MIN({promised},{available}/{wanted}))"
    common = totals.add("Parte común", part, code="0.00%").cell(0)
    left = totals.add("Quedan después", f"MAX(0,{available}-{common}*{wanted})", 2).cell(0)

    # Rounding first to ten decimals keeps binary noise from deciding a half.
    decimals = constants[parameters.TIE_DECIMALS]
    rank = add("Prioridad redondeada", f"ROUND(ROUND({priority},10),{decimals})", code="0.00####")
    first = add("Parte común", f"{common}*{suggested}", 2)
    claim = add("Le falta", f"{suggested}-{first}", 2)
    ahead = add("Les falta a los de delante", f"SUMPRODUCT(--({rank.all}>{rank}),{claim.all})", 2)
    tied = add("Les falta a los de su puesto", f"SUMPRODUCT(--({rank.all}={rank}),{claim.all})", 2)
    served = f"IF({tied}>0,MAX(0,MIN(1,({left}-{ahead})/{tied})),0)"
    assigned = add("Asignados", f"{first}+{claim}*{served}", 2, strong=True)

    key = departments.key
    exact = add("Prioridad, para ordenar", f"ROUND({priority},9)", 4)
    earlier = f"SUMPRODUCT(({key.all}<>{BLANK})*({key.all}<{key}))"
    by_name = add("Orden alfabético", f"{earlier}+{rows.number}/{10 * departments.room}", 3)
    before = f"({exact.all}>{exact})+({exact.all}={exact})*({by_name.all}<{by_name})"
    order = add("Fila en Resultados", f"1+SUMPRODUCT(ISNUMBER({exact.all})*({before}))", 0)
    rows.step.unused = ""
    shown = add(
        "Departamento que va en esta fila", rows.number.total(order, rows.number), code="0;;"
    )

    columns = [rows.name, *figures.indicators, deficit, priority, suggested, assigned]
    amounts = {
        "Cargos disponibles": available,
        "Sugeridos": wanted,
        "Asignados": f"SUM({assigned.all})",
        "Sobrantes": f"MAX(0,{available}-{wanted})",
    }
    line = '&"  ·  "&'.join(f'"{name}: "&FIXED({x},2,1)' for name, x in amounts.items())
    failed = f'{literal(FAILED + " ")}&{verdict.first_failure}&" Vea la hoja {CHECKS}."'
    return MainFormulas(
        columns=[f"IF({shown}=0,{BLANK},{column.at(shown)})" for column in columns],
        lead=f"IF({failures}>0,{failed},{literal(PASSED)}&CHAR(10)&{line})",
    )
