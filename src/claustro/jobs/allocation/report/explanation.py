"""Why each department gets what it gets, in sentences made from its numbers."""

from typing import NamedTuple

from claustro.faculty.allocation import Allocation, Offer, Standing
from claustro.faculty.indicators.department import DepartmentFigures
from claustro.faculty.policy.reasons import Reasons, reasons
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.jobs.allocation.report.turns import cut_in_words
from claustro.jobs.allocation.report.waiting import Waiting
from claustro.reports.result_table import FIT, ResultColumn, ResultTable
from claustro.tables.number_text import percentage, two_decimals, up_to_two_decimals
from claustro.tables.text import counted, listed, quoted

EXPLANATION = "Explicación"
_MOST_AREAS = 4
_MOST_INDICATORS = 5  # in one sentence
_DETAIL_NOTE = "A la derecha, Detalle da las cuentas de cada departamento, como el Dictamen."
_STRENGTH_NOTE = (
    "La fuerza de una regla va de 0 a 1, y dice hasta qué punto se cumplen sus condiciones."
)


class Line(NamedTuple):
    """A line of an explanation."""

    text: str
    is_item: bool = False  # of a list that an earlier line opens


def explanations(allocation: Allocation) -> dict[int, list[Line]]:
    """Return each department's share, deficit and priority in words, by its `Standing.at`.

    The first line is the outcome, and each later one gives a single reason.
    """
    ranked = allocation.standings
    inferred = [each for each in ranked if each.department.given_priority is None]
    found = reasons([each.department.point for each in inferred], allocation.policy)
    by_department = {each.at: own for each, own in zip(inferred, found, strict=True)}
    if allocation.decision.terms.are_by_turns:
        waiting = Waiting(allocation)
        outcomes = {offer.standing.at: waiting.explained(offer) for offer in allocation.offers}
    else:
        ran_out = _where_they_ran_out(allocation)
        outcomes = {each.at: _share(allocation, each, ran_out) for each in ranked}
    return {
        standing.at: [
            Line(outcomes[standing.at]),
            Line(_deficit(standing.department)),
            *_priority(standing, by_department.get(standing.at)),
        ]
        for standing in ranked
    }


def explanation_notes(allocation: Allocation) -> list[str]:
    """Return what a reader must know to follow the explanations."""
    if allocation.infers and not allocation.policy.points:
        return [_STRENGTH_NOTE]
    return []


def explanation_table(allocation: Allocation) -> ResultTable:
    """Return the sheet Explicación."""
    lines = explanations(allocation)
    ran_out = _where_they_ran_out(allocation)
    lead = f"{ran_out[0].upper()}{ran_out[1:]}."

    waiting = Waiting(allocation) if allocation.decision.terms.are_by_turns else None

    def in_brief(offer: Offer) -> str:
        standing = offer.standing
        share = waiting.in_brief(offer) if waiting else lines[standing.at][0].text
        need = _deficit_in_brief(standing.department)
        return f"{share} {need}\n{_priority_in_brief(allocation, standing)}"

    def in_detail(offer: Offer) -> str:
        share, *others = (line.text for line in lines[offer.standing.at])
        return f"{share}\n{' '.join(others)}"

    outcome: list[ResultColumn[Offer]] = [
        ResultColumn("Asignados", lambda offer: offer.standing.assigned, decimals=2, strong=True),
        ResultColumn("Resultado", lambda offer: _outcome(offer.standing), width=14, strong=True),
    ]
    if waiting:
        lead = cut_in_words(allocation)
        outcome = [
            ResultColumn("Cargos", lambda offer: offer.equivalent, decimals=FIT, strong=True),
            ResultColumn("Resultado", waiting.outcome, width=14, strong=True),
            ResultColumn("Asignados", lambda offer: offer.standing.assigned, decimals=2),
        ]
    columns: list[ResultColumn[Offer]] = [
        ResultColumn("Departamento", lambda offer: offer.standing.name, width=18, strong=True),
        *outcome,
        ResultColumn("Puesto", lambda offer: offer.standing.place, decimals=0),
        ResultColumn("Explicación", in_brief, width=88),
        ResultColumn("Detalle", in_detail, width=150, is_detail=True),
    ]
    return ResultTable.of(
        EXPLANATION,
        "Por qué recibe eso cada departamento",
        columns,
        allocation.offers,
        lead=lead,
        notes=[_DETAIL_NOTE, *explanation_notes(allocation)],
        quiet_zeros=True,
    )


def _deficit_in_brief(department: DepartmentFigures) -> str:
    text = "No le faltan profesores"
    if department.deficit:
        text = f"Le faltan {two_decimals(department.deficit)} profesores"
    if department.in_contest:
        return f"{text}, tras descontar {positions_in_words(department.in_contest)} en concurso."
    if department.deficit and department.workings:
        areas = [area for area in department.workings.deficit.areas if area.shortfall]
        if len(areas) > 1:
            neediest = max(areas, key=lambda area: area.shortfall)
            text += f", y su área más necesitada es {neediest.name}"
    return f"{text}."


def _priority_in_brief(allocation: Allocation, standing: Standing) -> str:
    text = f"Su prioridad, {two_decimals(standing.priority)},"
    place = f"lo pone en el puesto {standing.place} de {len(allocation.standings)}"
    if standing.department.given_priority is not None:
        return f"{text} viene dada, y {place}."
    criteria = allocation.faculty.criteria
    if len(criteria.names) > _MOST_INDICATORS:
        return f"{text} {place}."
    unit = "" if criteria.are_own else "\N{NO-BREAK SPACE}%"
    figures = [
        f"{criterion.meaning or criterion.name} ({up_to_two_decimals(value)}{unit})"
        for criterion, value in zip(criteria, standing.department.point, strict=True)
    ]
    return f"{text} {place}, y sale de {listed(figures)}."


def _outcome(standing: Standing) -> str:
    """Return the outcome in a few words, to be read down the column."""
    if not standing.suggested:
        return "Nada: prioridad 0" if standing.department.deficit else "Nada: sin déficit"
    if standing.assigned >= standing.suggested:
        return "Todo lo sugerido"
    return "Parte de lo sugerido" if standing.assigned else "Nada: no alcanzan"


def _priority(standing: Standing, found: Reasons | None) -> list[Line]:
    """Return the lines on a department's priority. It has no reasons if that was given."""
    if found is None:
        return [
            Line(f"Su prioridad, {two_decimals(standing.priority)}, viene dada en Indicadores.")
        ]
    lines = [Line(f"Su prioridad es {two_decimals(standing.priority)}:")]
    lines += [Line(sentence, is_item=True) for sentence in found.indicators]
    if found.rules:
        lines.append(Line(f"{found.rules_opening}:"))
        lines += [Line(f"{rule}.", is_item=True) for rule in found.rules]
    return lines


def _deficit(department: DepartmentFigures) -> str:
    """Return a sentence on how many professors a department lacks, and why."""
    if department.gross_deficit is None:
        return _gross_deficit(department, department.deficit)
    text = _gross_deficit(department, department.gross_deficit)
    text += f" Ya tiene {positions_in_words(department.in_contest)} en concurso"
    if not department.gross_deficit:
        return f"{text}."
    return f"{text}, así que su déficit queda en {two_decimals(department.deficit)}."


def _gross_deficit(department: DepartmentFigures, lacking: float) -> str:
    total = f"Le faltan {two_decimals(lacking)} profesores"
    if not department.workings:
        return f"{total}." if lacking else "No le faltan profesores."
    deficit = department.workings.deficit
    short = sorted((area for area in deficit.areas if area.shortfall), key=lambda a: -a.shortfall)
    parts = [f"{two_decimals(area.shortfall)} en {area.name}" for area in short[:_MOST_AREAS]]
    if rest := short[_MOST_AREAS:]:
        others = counted(len(rest), "área más", "áreas más")
        parts.append(f"{two_decimals(sum(area.shortfall for area in rest))} en {others}")
    if deficit.on_leave:
        parts.append(f"{two_decimals(deficit.on_leave)} por mejoramiento")
    if deficit.staff.administrative:
        parts.append(f"{two_decimals(deficit.staff.administrative)} por carga administrativa")
    spare = [area.name for area in deficit.areas if area.surplus]
    surplus = f"{two_decimals(deficit.surplus)} que sobran en {quoted(spare, most=_MOST_AREAS)}"
    if lacking and spare:
        return f"{total}: {listed(parts)}, menos {surplus}."
    if lacking:
        return f"{total}: {listed(parts)}."
    if parts:
        return f"No le faltan profesores: necesita {listed(parts)}, pero lo cubren los {surplus}."
    return "No le faltan profesores en ninguna área."


def _share(allocation: Allocation, standing: Standing, ran_out: str) -> str:
    """Return a sentence on what a department gets, and why that much of what is suggested."""
    shares = allocation.shares
    if not standing.suggested:
        why = "su prioridad es 0" if standing.department.deficit else "no tiene déficit"
        return f"No recibe cargos, porque {why}."
    suggested = f"los {two_decimals(standing.suggested)} cargos que se le sugieren"
    if standing.assigned >= standing.suggested:
        return f"Recibe {suggested}."
    if not standing.assigned:
        return f"No recibe ninguno de {suggested}: {ran_out}."
    text = f"Recibe {two_decimals(standing.assigned)} de {suggested}"
    percent = percentage(shares.common_part)
    if shares.is_proportional:
        return f"{text}: el {percent}, como todos."
    if standing.at not in shares.rationed:
        return f"{text}: el mínimo garantizado del {percent}."
    tied = [allocation.faculty.departments[at].name for at in shares.rationed if at != standing.at]
    if tied:
        why = f"comparte los últimos con {quoted(tied, most=4)}, de igual prioridad"
    else:
        why = "son los últimos que quedaban"
    if shares.guarantee:
        return f"{text}: el mínimo garantizado del {percent} y algo más, porque {why}."
    return f"{text}, porque {why}."


def _where_they_ran_out(allocation: Allocation) -> str:
    """Return a clause that says how far down the ranking the positions reach."""
    shares, ranked = allocation.shares, allocation.standings
    if shares.unmet < 1e-9:
        return (
            f"los cargos alcanzan para todo lo sugerido, y sobran {two_decimals(shares.left_over)}"
        )
    common = f"todos reciben el {percentage(shares.common_part)} de lo que se les sugiere"
    served = [each for each in ranked if each.assigned > shares.common_part * each.suggested]
    if not served:
        return common if any(shares.assigned) else "no hay cargos para repartir"
    last = [each for each in served if each.place == served[-1].place]
    names = quoted((each.name for each in last), most=4)
    where = f"se agotan en {names}, en el puesto {last[0].place}, "
    where += f"con prioridad {two_decimals(last[0].priority)}"
    return f"{common}, y los demás cargos {where}" if shares.guarantee else f"los cargos {where}"
