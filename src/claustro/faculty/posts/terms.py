"""Reading the terms of the whole posts: the rounding, the agreements, the costs and the budget."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from claustro.faculty import parameters
from claustro.faculty.indicators.department import Faculty
from claustro.faculty.posts import agreements as agreed
from claustro.faculty.posts.agreements import Agreement
from claustro.faculty.posts.sizes import TurnSize
from claustro.faculty.sheets import decision as sheets
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.number_text import money, up_to_two_decimals
from claustro.tables.privacy import without_names_in
from claustro.tables.problems import Problem, ProblemKind, Problems
from claustro.tables.schema.kinds import NO
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import listed, quoted

MOST_TURNS = 100_000  # each is a row of Turnos


@dataclass(frozen=True, kw_only=True)
class PostTerms:
    """What a workbook says about its whole posts, read and without errors."""

    factors: Mapping[str, float]  # of the dedications on offer
    costs: Mapping[str, float]  # of them all, or of none
    budget: float | None
    agreements: Sequence[Agreement]
    are_by_turns: bool
    tables: Sequence[Table]  # the sheets that they were read from


def read_terms(book: FacultyBook, constants: Constants, faculty: Faculty | None) -> PostTerms:
    """Return the terms of the posts, and report their faults to the book.

    They can be used only if the book then has no error. Without a `faculty`, which had an error
    of its own, the names in Acuerdos are not checked.
    """
    problems = book.problems
    factors = parameters.post_kinds(constants)
    agreements_table, costs_table = book.optional(sheets.AGREEMENTS), book.optional(sheets.COSTS)
    agreements = []
    if agreements_table and faculty:
        if constants[parameters.WITH_NAMES] == NO:  # the results repeat each reason
            agreements_table = without_names_in(agreements_table, sheets.REASON, faculty.tables)
        agreements = agreed.read_agreements(agreements_table, faculty, problems)
    terms = PostTerms(
        factors=factors,
        costs=_read_costs(costs_table, factors, constants, problems),
        budget=constants.get(sheets.BUDGET),
        agreements=agreements,
        are_by_turns=constants[sheets.ROUNDING] == sheets.BY_TURNS,
        tables=[table for table in (agreements_table, costs_table) if table],
    )
    if not constants.is_sound(sheets.ROUNDING, parameters.POST_KINDS, *parameters.POST_FACTORS):
        return terms
    size = TurnSize(factors)
    if not terms.are_by_turns:
        problems.errors += _need_turns(agreements_table, constants)
    elif size.undivided:
        problems.error(undivided_dedications(size, constants))
    else:
        problems.errors += agreed.contradictions(agreements, size)
        if faculty:
            problems.errors += _too_many_turns(faculty, size, constants)
    return terms


def _read_costs(
    table: Table | None, factors: Mapping[str, float], constants: Constants, problems: Problems
) -> dict[str, float]:
    """Return the cost of each dedication on offer, or nothing unless all have one."""
    has_budget = constants.get(sheets.BUDGET) is not None
    if not table:
        if has_budget:
            message = "Hay un presupuesto, pero no se sabe cuánto cuesta un cargo."
            remedy = say(
                "Escriba el costo de {} en la hoja {}, o borre el presupuesto.",
                listed(list(factors)),
                sheets.COSTS.name,
            )
            problems.error(constants.at(sheets.BUDGET, message, remedy))
        return {}
    dedications = table[sheets.DEDICATION]
    problems.errors += table.repeated(dedications, sheets.DEDICATION, "Esa dedicación ya está")
    if table.faulty or not (table.has(sheets.DEDICATION) and table.has(sheets.COST)):
        return {}
    costs = dict(zip(dedications, table.valid(sheets.COST), strict=True))
    if missing := [kind for kind in factors if kind not in costs]:
        message = say(
            "Falta el costo de {}, y sin él no se calcula el de la ronda.", quoted(missing)
        )
        problem = table.overall(message, "Añádalo, o quite esa dedicación de «Tipos de cargo».")
        if has_budget:
            problems.error(problem)
        else:
            problems.warn(problem)
        return {}
    return {kind: costs[kind] for kind in factors}


def settings_for_turns(constants: Constants) -> dict[str, str]:
    """Return the constants, by name, that must change for posts to be given by turns."""
    settings = {}
    if constants[sheets.ROUNDING] != sheets.BY_TURNS:
        settings[sheets.ROUNDING.name] = sheets.BY_TURNS
    factors = parameters.post_kinds(constants)
    if TurnSize(factors).undivided:
        settings[parameters.POST_KINDS.name] = max(factors, key=factors.__getitem__)
    return settings


def how_to_use_turns(constants: Constants) -> str:
    """Return a sentence that names the constants to change, and their values."""
    settings = settings_for_turns(constants)
    changes = [f"«{name}» en «{value}»" for name, value in settings.items()]
    return f"Ponga en Constantes {listed(changes)}."


def _need_turns(agreements: Table | None, constants: Constants) -> list[Problem]:
    remedy = how_to_use_turns(constants)
    found = []
    if agreements:
        message = "Los acuerdos solo se pueden aplicar si los cargos se dan por turnos."
        found.append(agreements.at(0, sheets.AGREED_DEPARTMENT, message, remedy))
    if constants.get(sheets.BUDGET) is not None:
        message = "El presupuesto solo se puede aplicar si los cargos se dan por turnos."
        found.append(constants.at(sheets.BUDGET, message, remedy))
    return [problem.as_kind(ProblemKind.NEEDS_TURNS) for problem in found]


def undivided_dedications(size: TurnSize, constants: Constants) -> Problem:
    """Return the error of dedications that whole turns do not make."""
    kinds = [size.smallest, *size.undivided]
    smallest, *others = (f"{kind} ({up_to_two_decimals(size.factors[kind])})" for kind in kinds)
    message = say(
        "Un turno es un cargo de {}, y juntando turnos no se forma uno de {}.",
        smallest,
        listed(others, "ni"),
    )
    remedy = (
        "Deje en «Tipos de cargo» dedicaciones que quepan unas en otras, como «DE», «DE, MT» o "
        "«DE, TCV». Un tercio se escribe 1/3."
    )
    return constants.at(parameters.POST_KINDS, message, remedy).as_kind(ProblemKind.NEEDS_TURNS)


def _too_many_turns(faculty: Faculty, size: TurnSize, constants: Constants) -> list[Problem]:
    turns = sum(size.turns_for(department.deficit) for department in faculty.departments)
    if turns <= MOST_TURNS:
        return []
    neediest = max(faculty.departments, key=lambda department: department.deficit)
    message = say(
        "Salen {} turnos, y caben {}. El mayor déficit es el de «{}»: {}.",
        money(turns),
        money(MOST_TURNS),
        neediest.name,
        money(neediest.deficit),
    )
    remedy = f"Revise ese déficit, o ponga «{sheets.NEAREST}» en «{sheets.ROUNDING.name}»."
    return [constants.at(sheets.ROUNDING, message, remedy)]
