"""The allocation's result and its summary."""

from math import fsum

from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.criteria.criterion import Criterion
from claustro.faculty.criteria.wording import definition
from claustro.faculty.policy.baremo_wording import formula_in_words, weights_in_brief
from claustro.reports.result_table import Chart, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number
from claustro.tables.text import listed, quoted

RESULTS = "Resultados"
TITLE = "Asignación de nuevos cargos docentes"
SOURCE = (
    "Salazar, García y Márquez, «Modelo difuso para optimizar la asignación de nuevos cargos "
    "docentes en la Escuela de Sistemas de la Facultad de Ingeniería de la Universidad de "
    "Los Andes en Venezuela»."
)
RECONSTRUCTED_RULES = (
    "El artículo no publica sus conjuntos ni sus 375 reglas. Los predeterminados son una "
    "reconstrucción ajustada a las cinco prioridades que sí publica; eso no los valida. "
    "La facultad debe revisarlos antes de adoptarlos."
)
RECONSTRUCTED_DEFICIT = (
    "El artículo describe las partes de R, pero no da sus fórmulas: las de Claustro son una "
    "reconstrucción. También lo es ponderar I4 por la dedicación."
)
DIPS = (
    "Con Mamdani, mejorar un indicador puede bajar algo la prioridad: hasta unos 8 puntos "
    "(9 en I4) con los conjuntos predeterminados."
)
NOT_MONOTONE = (
    f"{DIPS} Tome con cautela las diferencias pequeñas, "
    "o ponga la constante Inferencia en «Sugeno»."
)
_PLAIN_NAMES = {"I1": "Investigación", "I2": "Extensión", "I3": "Otra docencia", "I4": "Jubilables"}
_PAPER_INDICATORS = (
    "I1, I2 e I3: investigación, extensión y otras actividades de docencia, en porcentaje de lo "
    "requerido. I4: porcentaje de profesores jubilables."
)


def results_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Resultados, which is Tabla 4 of Salazar, García and Márquez."""
    shares = allocation.shares
    columns: list[ResultColumn[Standing]] = [
        ResultColumn("Departamento", lambda each: each.name),
        *figure_columns(allocation),
        ResultColumn("Asignados", lambda each: each.assigned, decimals=2, strong=True),
    ]
    totals = {
        "Cargos disponibles": shares.available,
        "Sugeridos": fsum(shares.suggested),
        "Asignados": fsum(shares.assigned),
    }
    if allocation.whole_posts and allocation.whole_posts.terms.are_by_turns:
        totals["Aprobados por turnos (hoja Cargos)"] = allocation.whole_posts.total
    else:
        totals["Sobrantes"] = shares.left_over
    return ResultTable.of(
        RESULTS,
        TITLE,
        columns,
        allocation.standings,
        lead="  ·  ".join(f"{name}: {spanish_number(total, 2)}" for name, total in totals.items()),
        notes=[*reading_notes(allocation), *_reconstruction_note(allocation)],
        chart=Chart(
            title="Faltan (R), sugeridos y asignados",
            categories=("Departamento",),
            series=("R", "Sugeridos", "Asignados"),
            axis="Cargos (las tres barras parten de 0)",
            nested=True,
            beside=True,
        ),
        quiet_zeros=True,
    )


def reading_notes(allocation: Allocation) -> list[str]:
    """Return the notes that say how to read Tabla 4."""
    return [*_tie_note(allocation), _legend(allocation), *_baremo_note(allocation)]


def _legend(allocation: Allocation) -> str:
    criteria = allocation.faculty.criteria
    indicators = " ".join(map(definition, criteria)) if criteria.are_own else _PAPER_INDICATORS
    return (
        f"{indicators} R: déficit de profesores. Sugeridos = Prioridad × R / 100. Los cargos son a "
        f"dedicación exclusiva y se asignan {sharing_in_words(allocation)}."
    )


def sharing_in_words(allocation: Allocation) -> str:
    """Return the way of sharing out, in words that follow «se asignan»."""
    guarantee = allocation.shares.guarantee
    in_order = "de mayor a menor prioridad, hasta agotarse"
    if guarantee == 1:
        return "en proporción a los Sugeridos, sin pasar de ellos"
    if guarantee:
        percent = spanish_number(100 * guarantee)
        return f"primero a todos, hasta el {percent} % de sus Sugeridos, y después {in_order}"
    return in_order


def _baremo_note(allocation: Allocation) -> list[str]:
    baremo = allocation.policy.baremo
    if baremo is None or not allocation.infers:
        return []
    return [f"{formula_in_words(baremo)} {weights_in_brief(baremo)}"]


def _tie_note(allocation: Allocation) -> list[str]:
    names = [allocation.faculty.departments[at].name for at in allocation.shares.rationed]
    if len(names) < 2:
        return []
    return [
        f"{quoted(names)} empatan en prioridad, y se reparten los últimos cargos "
        "en proporción a sus sugeridos."
    ]


def _reconstruction_note(allocation: Allocation) -> list[str]:
    parts = []
    if allocation.infers and allocation.policy.is_default:
        parts += ["los conjuntos", "las reglas"]
    if allocation.faculty.from_records:
        parts.append(f"las fórmulas de {listed(reconstructed_figures(allocation))}")
    if not parts:
        return []
    return [f"Claustro reconstruye lo que el artículo no publica: {listed(parts)}. Vea Resumen."]


def reconstructed_figures(allocation: Allocation) -> list[str]:
    return ["R", *(each.name for each in allocation.faculty.criteria if each.computed)]


def plain_name(criterion: Criterion) -> str:
    """Return what a header says after one of the paper's symbols. A faculty's own needs nothing."""
    return _PLAIN_NAMES[criterion.name] if criterion.meaning else ""


def _indicator_column(criterion: Criterion, axis: int) -> ResultColumn[Standing]:
    return ResultColumn(
        criterion.name,
        lambda each: each.department.indicators[axis],
        decimals=2,
        caption=plain_name(criterion),
    )


def figure_columns(allocation: Allocation) -> list[ResultColumn[Standing]]:
    """Return the figures of the paper's Tabla 4, which lead up to the positions assigned."""
    criteria = allocation.faculty.criteria
    return [
        *(_indicator_column(criterion, axis) for axis, criterion in enumerate(criteria)),
        ResultColumn("R", lambda each: each.department.deficit, decimals=2, caption="Faltan"),
        ResultColumn("Prioridad", lambda each: each.priority, decimals=2),
        ResultColumn("Sugeridos", lambda each: each.suggested, decimals=2),
    ]
