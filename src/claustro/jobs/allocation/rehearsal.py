"""A case for each formula. Most must agree with the table Resultados."""

from claustro.faculty.policy.reading import default_policy
from claustro.faculty.policy.reasons import priorities_in_words
from claustro.jobs.rehearsal import Example, FormulaCase
from claustro.reports.page import HEADER_ROW
from claustro.tables.text import fold


def formula_cases(example: Example) -> dict[str, FormulaCase]:
    table = example.tables["Resultados"]
    header, *rows = table
    top, bottom = HEADER_ROW + 2, HEADER_ROW + len(table)  # as the spreadsheet numbers them
    workload = [example.range_of(name) for name in ("Profesores", "Materias", "Inscritos")]
    available = str(round(sum(row[8] for row in rows)))
    first, by_name = rows[0], sorted(rows, key=lambda row: fold(row[0]))
    claims = [f"Resultados!G{top}:G{bottom}", f"Resultados!F{top}:F{bottom}", available]
    posts_header, *posts = example.tables["Cargos"]
    equivalent = posts_header.index("Equivalente")
    return {
        "INDICADOR": FormulaCase(["6.14", "10"], [[61.4]]),
        "PERTENENCIA": FormulaCase(["20", '"I1"', '"Bajo"'], [[0.5]]),
        "PRIORIDAD": FormulaCase([f"Resultados!B{top}:E{bottom}"], [row[6:7] for row in rows]),
        "EXPLICAR_PRIORIDAD": FormulaCase(
            [f"Resultados!B{top}:E{top}"],
            [list(priorities_in_words([first[1:5]], [first[6]], default_policy()))],
        ),
        "DEFICIT_DOCENTE": FormulaCase(
            [*workload, example.range_of("Constantes"), f"Resultados!A{top}"],
            [first[5:6]],
        ),
        "INDICADORES": FormulaCase(
            [*workload, example.range_of("Actividades")],
            [row[:6] for row in [header, *by_name]],
        ),
        "REPARTIR_CARGOS": FormulaCase(claims, [row[7:] for row in rows]),
        "ASIGNAR_CARGOS": FormulaCase([f"Resultados!A{top - 1}:F{bottom}", available], table),
        "CARGOS_POR_TURNOS": FormulaCase(claims, [[row[equivalent]] for row in posts]),
    }
