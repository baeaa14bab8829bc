"""Comparar políticas: the rules beside the baremo, each by priority and in proportion."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from claustro.faculty import parameters
from claustro.faculty.allocation import Allocation, Standing
from claustro.faculty.sheets.methods import BAREMO, INFERENCE
from claustro.jobs.allocation import analyses
from claustro.jobs.allocation.analyses.comparison import decimals_of_posts, gains_and_losses
from claustro.jobs.allocation.analyses.policy_options import (
    Option,
    Unsteadiness,
    options_of,
    posts_moved,
    unsteadiness,
)
from claustro.jobs.allocation.analyses.reversals import (
    STEPS,
    THOROUGH,
    Reversal,
    Reversals,
    find_reversals,
)
from claustro.jobs.allocation.analyses.tried_agreements import unmet_minimums
from claustro.jobs.allocation.report.decision_wording import positions_in_words
from claustro.reports.result_table import SHADES, Chart, ResultColumn, ResultTable
from claustro.tables.number_text import spanish_number, up_to_two_decimals
from claustro.tables.text import listed, quoted

_MOST_NAMED = 10
_IN_FORCE = SHADES[2]
_STEPS_IN_WORDS = f"un {listed([str(step) for step in STEPS], 'o')} %"


@dataclass(frozen=True)
class _Findings:
    base: Allocation
    options: Sequence[Option]
    reversals: Mapping[Option, Reversals]
    errors: Unsteadiness

    @property
    def in_force(self) -> Option:
        return next(option for option in self.options if option.is_in_force)

    @property
    def baremo(self) -> Allocation | None:
        return next((o.allocation for o in self.options if o.allocation.policy.baremo), None)

    @property
    def has_both_policies(self) -> bool:
        return len({option.policy_name for option in self.options}) > 1

    def changed(self, option: Option) -> float:
        """Return the posts that would change hands on going over to an option."""
        return posts_moved(self.in_force.posts, option.posts)


def analyse(base: analyses.Base) -> analyses.Analysis:
    """Return Políticas, Cargos por política and Mejorar y perder."""
    options, reasons = options_of(base)
    base.book.problems.warnings += reasons
    reversals = {}
    for option in options:
        base.progress(f"probando mejoras con {option.name}")
        reversals[option] = find_reversals(option.allocation, THOROUGH)
    found = _Findings(base.allocation, options, reversals, unsteadiness(base, options))
    return analyses.Analysis([_main_table(found), _posts_table(found), _reversals_table(found)])


def _main_table(found: _Findings) -> ResultTable:
    decimals = decimals_of_posts(found.base)
    columns: list[ResultColumn[Option]] = [
        ResultColumn("Política", lambda option: option.name, width=23),
        ResultColumn("Vigente", lambda option: "sí" if option.is_in_force else None, width=8),
        ResultColumn("Quién recibe los cargos", _recipients, width=52),
        ResultColumn("Cargos que cambian de manos", found.changed, decimals, strong=True, width=12),
        ResultColumn("Perdería por mejorar", lambda o: _names(found.reversals[o].losses), width=17),
        ResultColumn("Ganaría por empeorar", lambda o: _names(found.reversals[o].gains), width=17),
        ResultColumn("Cargos que mueve un error", found.errors.mean, 1, strong=True, width=11),
        ResultColumn("Los que mueve en un mal caso", found.errors.worst, decimals, width=11),
    ]
    if found.base.decision.cost is not None:
        columns.append(
            ResultColumn("Costo anual", lambda o: o.allocation.decision.cost, 2, is_money=True)
        )
    row = found.options.index(found.in_force)
    return ResultTable.of(
        analyses.POLICIES_TABLE,
        "Qué daría cada política",
        columns,
        found.options,
        lead=_answer(found),
        notes=[*_what_is_held(found), *_what_they_are(found), *_method(found)],
        fills={(row, column): _IN_FORCE for column in range(len(columns))},
    )


def _recipients(option: Option) -> str:
    departments, posts = option.allocation.faculty.departments, option.posts
    holders = sorted((at for at, count in enumerate(posts) if count), key=lambda at: -posts[at])
    return _some([f"{departments[at].name} ({up_to_two_decimals(posts[at])})" for at in holders])


def _names(reversals: Sequence[Reversal]) -> str:
    return _some([each.trial.standing.name for each in reversals])


def _some(names: Sequence[str]) -> str:
    if len(names) > _MOST_NAMED:
        names = [*names[: _MOST_NAMED - 1], f"{len(names) - _MOST_NAMED + 1} más"]
    return listed(names) or "Nadie"


def _answer(found: _Findings) -> str:
    """Return the option in force against the one that differs from it in all that it can."""
    current = found.in_force
    others = [option for option in found.options if option.sharing != current.sharing]
    other = max(others, key=lambda option: option.policy_name != current.policy_name)
    changed = found.changed(other)
    change = "ningún cargo cambiaría de manos"
    if changed:
        verb = "cambiaría" if changed == 1 else "cambiarían"
        total = up_to_two_decimals(current.allocation.decision.total)
        change = f"{verb} de manos {positions_in_words(changed)}, de {total}"
    answer = (
        f"Hoy rige «{current.name}», y {_incentive(found.reversals[current])}. "
        f"Con «{other.name}» {change}, y {_incentive(found.reversals[other])}."
    )
    if not found.has_both_policies:
        missing = "Faltan las reglas" if found.baremo else "Falta el baremo"
        answer += f" {missing} en esta comparación: la hoja Avisos dice qué hay que completar."
    return answer


def _incentive(reversals: Reversals) -> str:
    count = len(reversals.departments)
    if not count:
        return "a nadie le perjudica mejorar" if reversals.is_complete else "no se vio perjuicio"
    whom = "1 departamento le" if count == 1 else f"{count} departamentos les"
    at_least = "" if reversals.is_complete else "por lo menos "
    return f"{at_least}a {whom} perjudica mejorar"


def _what_is_held(found: _Findings) -> Iterator[str]:
    """Yield what the workbook fixes for every option."""
    base, terms = found.base, found.base.decision.terms
    if not base.infers:
        yield "Todas las prioridades vienen dadas, así que solo influye la forma de repartir."
    elif given := [e.name for e in base.faculty.departments if e.given_priority is not None]:
        yield f"La prioridad de {quoted(given, most=4)} viene dada, y es la misma en todas."
    if terms.agreements:
        yield "Los acuerdos rigen en todas, y lo que fijan no depende de la política."
    if terms.budget is not None:
        yield "El presupuesto rige en todas, y puede alcanzar para más cargos en unas que en otras."
    for option in found.options:
        for problem in unmet_minimums(option.allocation.decision):
            yield f"Con «{option.name}» no se cumplirían los acuerdos. {problem.message}"
    if guarantee := base.constants[parameters.GUARANTEE]:
        yield f"Por prioridad rige el mínimo garantizado: el {spanish_number(guarantee)} %."
    if not terms.are_by_turns:
        yield "Los cargos se redondean al más cercano, como en este libro, y puede sobrar alguno."


def _what_they_are(found: _Findings) -> Iterator[str]:
    first = found.options[0]
    policy = first.allocation.policy
    if policy.proposed:
        yield f"{first.policy_name}: el punto de partida que Claustro propone para sus Criterios."
    elif policy.is_default:
        yield f"{first.policy_name}: las reglas del artículo, en la reconstrucción de Claustro."
    elif not policy.baremo:
        yield f"{first.policy_name}: la política escrita en las hojas de este libro."
    if found.baremo and (baremo := found.baremo.policy.baremo):
        parts = [
            f"{each.criterion.meaning or each.criterion.name} ({up_to_two_decimals(points)})"
            for each, points in zip(baremo.indicators, baremo.possible_points, strict=True)
        ]
        least = up_to_two_decimals(baremo.least_priority)
        yield f"{BAREMO}: {least} puntos de prioridad para todos, y el resto por {listed(parts)}."
    yield (
        f"Este botón no cambia la política: la deciden «{INFERENCE.name}» y "
        f"«{parameters.SHARING.name}», en Constantes."
    )


def _method(found: _Findings) -> Iterator[str]:
    constants, errors = found.base.constants, found.errors
    noise = spanish_number(constants[parameters.NOISE])
    yield (
        f"Mejorar o empeorar: {_STEPS_IN_WORDS} en un solo indicador que esté en manos del "
        f"departamento. Los casos están en la hoja {analyses.REVERSALS}."
    )
    if not all(each.is_complete for each in found.reversals.values()):
        yield "Con tantos departamentos no se han probado todos, y puede haber más casos."
    yield (
        f"Error: la media de {errors.counted} repartos con cada indicador y cada R movido al azar "
        f"hasta un {noise} %, con los mismos errores en todas (semilla "
        f"{constants[parameters.SEED]:.0f}). Un mal caso es el que solo supera 1 de cada 20."
    )
    if lost := errors.runs - errors.counted:
        yield f"No cuentan otros {lost}, en que algún departamento quedó sin regla."


def _posts_table(found: _Findings) -> ResultTable:
    def posts_column(option: Option) -> ResultColumn[Standing]:
        return ResultColumn(
            option.name,
            lambda each: option.posts[each.at],
            decimals=decimals_of_posts(found.base),
            strong=option.is_in_force,
            width=14,
        )

    def priority_column(name: str, allocation: Allocation) -> ResultColumn[Standing]:
        header = f"Prioridad: {name}"
        return ResultColumn(header, lambda each: allocation.priorities[each.at], 2, width=12)

    posts = list(map(posts_column, found.options))
    by_policy = {option.policy_name: option.allocation for option in found.options}
    columns: list[ResultColumn[Standing]] = [
        ResultColumn("Departamento", lambda each: each.name),
        *posts,
        ResultColumn("Faltan (R)", lambda each: each.department.deficit, decimals=2),
        *(priority_column(name, allocation) for name, allocation in by_policy.items()),
    ]
    totals = [f"{o.name}: {up_to_two_decimals(o.allocation.decision.total)}" for o in found.options]
    title = "Cargos de cada departamento con cada política"
    return ResultTable.of(
        analyses.POSTS_BY_POLICY,
        title,
        columns,
        found.base.standings,
        lead=f"Rige «{found.in_force.name}». En verde, quien ganaría cargos con otra; en naranja, "
        "quien los perdería.",
        notes=[f"Total de cargos. {'; '.join(totals)}."],
        chart=Chart(
            title=title,
            categories=("Departamento",),
            series=[column.name for column in posts],
            axis="Cargos a dedicación exclusiva",
            beside=True,
        ),
        quiet_zeros=True,
        fills=gains_and_losses(found.base, posts),
    )


def _reversals_table(found: _Findings) -> ResultTable:
    rows = [
        (option, reversal)
        for option, each in found.reversals.items()
        for reversal in (*each.losses, *each.gains)
    ]
    decimals = decimals_of_posts(found.base)
    columns: list[ResultColumn[tuple[Option, Reversal]]] = [
        ResultColumn("Política", lambda row: row[0].name),
        ResultColumn("Departamento", lambda row: row[1].trial.standing.name),
        ResultColumn("Si tuviera", lambda row: row[1].trial.change_in_words, width=40),
        ResultColumn("Prioridad", lambda row: row[1].trial.standing.priority, decimals=2),
        ResultColumn("Nueva prioridad", lambda row: row[1].trial.priority, decimals=2),
        ResultColumn("Cargos", lambda row: row[1].before, decimals),
        ResultColumn("Recibiría", lambda row: row[1].after, decimals, strong=True),
    ]
    terms = found.base.decision.terms
    notes = []
    if terms.budget is not None or not terms.are_by_turns:
        notes.append(
            "Solo se buscan los casos en que la prioridad va contra el cambio. Con un presupuesto, "
            "o al redondear al más cercano, el ajuste de los últimos cargos puede dar algún otro."
        )
    return ResultTable.of(
        analyses.REVERSALS,
        "Quién perdería cargos por mejorar, o los ganaría por empeorar",
        columns,
        rows,
        lead=f"El peor caso de cada departamento, si un solo indicador cambia {_STEPS_IN_WORDS}.",
        notes=notes,
        when_empty="No se encontró ningún caso.",
    )
