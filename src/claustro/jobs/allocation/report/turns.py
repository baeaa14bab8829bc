"""Turnos: the whole list of posts with its cut, which is also the waiting list."""

from claustro.faculty.allocation import Allocation, Queued
from claustro.faculty.posts.turns import Stage, running_cost
from claustro.jobs.allocation.report.decision_wording import tie_at_cut, why_some_are_left
from claustro.reports.result_table import CHANGED, FIT, GAIN, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number, up_to_two_decimals
from claustro.tables.text import quoted

TURNS = "Turnos"
GIVEN, WAITING = "Se otorga", "En espera"
QUOTIENT = (
    "El cociente de un turno resulta de dividir los Sugeridos de su departamento entre los cargos "
    "que ya tendría más medio turno: con 1 o más, el turno cabe en lo sugerido. Este método es de "
    "Claustro, no del artículo."
)
_STAGES = {
    Stage.DEPARTMENT_MINIMUM: "Mínimo del departamento",
    Stage.SCHOOL_MINIMUM: "Mínimo de la escuela",
    Stage.GUARANTEED: "Garantizado",
    Stage.SUGGESTED: "Sugerido",
    Stage.BEYOND: "Más allá de lo sugerido",
}


def turns_tables(allocation: Allocation) -> list[ResultTable]:
    """Return the sheet Turnos, or nothing where posts are rounded to the nearest."""
    found = allocation.decision.turn_list
    if found is None:
        return []
    columns = _columns(allocation)
    state = [column.name for column in columns].index("Estado")
    last_given = {(found.cut - 1, column): CHANGED for column in range(len(columns)) if found.cut}
    table = ResultTable.of(
        TURNS,
        "El orden en que se dan los cargos",
        columns,
        allocation.queue,
        lead=cut_in_words(allocation),
        notes=[*tie_at_cut(allocation), *_notes(allocation)],
        when_empty="Ningún departamento tiene déficit para un turno.",
        fills={(row, state): GAIN for row in range(found.cut)} | last_given,
    )
    return [table]


def _columns(allocation: Allocation) -> list[ResultColumn[Queued]]:
    size = allocation.decision.rules.size
    stages = _STAGES
    if allocation.shares.guarantee == 1:
        stages = _STAGES | {Stage.GUARANTEED: _STAGES[Stage.SUGGESTED]}
    columns: list[ResultColumn[Queued]] = [
        ResultColumn("Turno", lambda row: row.position, decimals=0, strong=True),
        ResultColumn("Departamento", lambda row: row.standing.name),
    ]
    if allocation.faculty.from_records:
        columns.append(ResultColumn("Área", lambda row: row.area))
    columns += [
        ResultColumn("Estado", lambda row: GIVEN if row.is_given else WAITING, strong=True),
        ResultColumn("Cargos necesarios", lambda row: size.positions(row.position), decimals=FIT),
        ResultColumn("Tramo", lambda row: stages[row.turn.stage]),
        ResultColumn("Prioridad", lambda row: row.standing.priority, decimals=2),
        ResultColumn("Cociente", lambda row: row.turn.quotient, decimals=2),
    ]
    if size.costs:
        costs = running_cost((row.turn for row in allocation.queue), size)
        columns.append(
            ResultColumn(
                "Costo acumulado",
                lambda row: round(costs[row.position - 1], 6),
                decimals=2,
                is_money=True,
            )
        )
    return columns


def cut_in_words(allocation: Allocation) -> str:
    """Return where the list is cut, who is next, and why any positions are left."""
    given = [queued for queued in allocation.queue if queued.is_given]
    waiting = allocation.queue[len(given) :]
    sentences = ["No se otorga ningún turno."]
    if given:
        last = given[-1]
        sentences = [f"Se otorga hasta el turno {last.position}, de «{last.standing.name}»."]
    if waiting:
        sentences.append(f"El próximo sería para «{waiting[0].standing.name}».")
    return " ".join([*sentences, why_some_are_left(allocation.decision)]).strip()


def _notes(allocation: Allocation) -> list[str]:
    decision = allocation.decision
    size = decision.rules.size
    turn = f"Cada turno es un cargo {size.smallest}."
    if any(size.turns_in(kind) > 1 for kind in size.factors):
        turn = f"Cada turno es un cargo {size.smallest} ({up_to_two_decimals(size.unit)}), y los "
        turn += "de un departamento se juntan en los mayores cargos posibles."
    notes = [
        f"{turn} Un departamento tiene turnos hasta cubrir su déficit R, redondeado. La lista no "
        "depende de cuántos cargos haya: si aparece otro, es del primero que espera. Cargos "
        "necesarios dice cuántos tendría que haber para llegar a cada turno.",
        f"{order_in_words(allocation)} {QUOTIENT}",
    ]
    if decision.turn_list and decision.turn_list.barred:
        barred = sorted({turn.department for turn in decision.turn_list.barred})
        names = quoted((allocation.faculty.departments[each].name for each in barred), most=6)
        notes.append(f"No figuran los turnos de {names} que pasan de un máximo acordado.")
    return notes


def order_in_words(allocation: Allocation) -> str:
    """Return a sentence or two on the order of the list of turns."""
    guarantee = allocation.shares.guarantee
    if guarantee == 1:
        order = "Los turnos van de mayor a menor cociente, que es repartir en proporción."
    else:
        stages = "los sugeridos, de mayor a menor prioridad; y después los demás, por su cociente"
        if guarantee:
            percent = spanish_number(100 * guarantee)
            order = f"Van primero los turnos del {percent} % garantizado, por su cociente; "
            order += f"luego {stages}."
        else:
            order = f"Van primero {stages}."
    if any(each.least for each in allocation.decision.terms.agreements):
        return f"{order} Los mínimos acordados pasan delante de todos."
    return order
