"""Revisar reglas as one pure function from sheets to a report. It needs no department's data."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from math import prod

from claustro.faculty import parameters, results
from claustro.faculty.allocating import policy_alone
from claustro.faculty.policy.baremo_wording import origin_in_words
from claustro.faculty.policy.policy import Policy
from claustro.faculty.policy.reading import exported_policy
from claustro.faculty.policy.scores import read_ladder, rules_table
from claustro.faculty.policy.starting_point import (
    STARTING_POINT,
    own_sets_chart,
    starting_point_tables,
)
from claustro.faculty.policy.terms import read_terms
from claustro.faculty.shared_data import shared_inputs
from claustro.faculty.sheets.policy import CONCLUSION, OUTPUT
from claustro.faculty.workbook import SHEETS, FacultyBook, open_book
from claustro.jobs.rule_review import baremo, dips
from claustro.jobs.rule_review.findings import (
    CONTRADICTION,
    GAP,
    REPEAT,
    UNCOVERED,
    WARNING,
    Finding,
    structural_findings,
)
from claustro.jobs.rule_review.surface import SURFACE, chosen_axes, surface_table
from claustro.jobs.task import Task
from claustro.reports.job_readings import RULE_REVIEW
from claustro.reports.provenance import with_own_data
from claustro.reports.report import Report
from claustro.reports.result_table import CHANGED, ResultColumn, ResultTable
from claustro.reports.shared_tables import Fact, summary_table
from claustro.tables.constants import read_constants
from claustro.tables.grid import Cell, Source
from claustro.tables.limits import MOST_RULES
from claustro.tables.problems import Problem, Problems
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.table import Table
from claustro.tables.text import counted

FINDINGS = "Revisión"
GENERATED_RULES = "Reglas generadas"
TITLE = "Revisión de las reglas"
_SUMMARY_TITLE = "Resumen de la revisión"


def audit(
    sources: Sequence[Source], overrides: Mapping[str, Cell], progress: Progress = silent
) -> Report:
    """Return the report on a workbook's policy, or raise InputError if it cannot be read."""
    book = open_book(sources)
    constants = read_constants(parameters.CONSTANTS, book, overrides)
    policy = policy_alone(book, constants)
    axes = chosen_axes(policy, constants)
    if policy.baremo:
        tables = _review_of_baremo(book, policy, axes)
    else:
        tables = _review_of_sets(book, policy, axes, progress)
    inputs = [constants.table(), *policy.tables]
    shared = shared_inputs(book, overrides) or inputs
    return Report(
        title=TITLE,
        results=tables,
        inputs=inputs,
        fingerprinted=with_own_data(shared, RULE_REVIEW, sources, SHEETS),
        warnings=book.problems.warnings,
        export=partial(exported_policy, policy),
        sets_chart=own_sets_chart(policy),
        file_label="revisión",
    )


def _review_of_baremo(book: FacultyBook, policy: Policy, axes: Sequence[int]) -> list[ResultTable]:
    findings = baremo.findings(policy)
    findings += _other_warnings(book.problems.warnings, findings)
    facts = [Fact("Hallazgos", len(findings)), Fact("Origen del baremo", origin_in_words(policy))]
    return [
        _findings_table(findings, baremo.LEAD),
        summary_table(_SUMMARY_TITLE, facts),
        baremo.weights_table(policy),
        surface_table(policy, axes),
    ]


def _review_of_sets(
    book: FacultyBook, policy: Policy, axes: Sequence[int], progress: Progress
) -> list[ResultTable]:
    searches = dips.find_dips(policy, progress)
    findings = [*structural_findings(policy), *dips.dip_findings(searches, policy)]
    findings += _other_warnings(book.problems.warnings, findings)
    progress("dibujando la superficie")
    comparison = dips.compare_methods(policy, searches)
    facts = [Fact("Reglas", policy.rule_count), Fact("Hallazgos", len(findings)), *comparison.facts]
    if policy.is_default:
        facts.append(Fact("Reconstrucción de las reglas", results.RECONSTRUCTED_RULES))
    tables = [
        _findings_table(findings, _what_was_checked(findings, policy)),
        summary_table(_SUMMARY_TITLE, facts),
        dips.dips_table(searches, policy),
        dips.methods_table(comparison),
        surface_table(policy, axes),
        *starting_point_tables(policy),
    ]
    if policy.rules:
        generated = _rules_from_scores(book, policy)
        if generated:
            tables.append(_generated_rules_table(generated, policy.rules, _variables(policy)))
    return tables


def _other_warnings(warnings: Sequence[Problem], findings: Sequence[Finding]) -> list[Finding]:
    """Return the warnings as findings, but for those at a rule already reported as a clash."""
    clashes = (each.problem for each in findings if each.kind in (REPEAT, CONTRADICTION))
    reported = {(problem.sheet, problem.cell) for problem in clashes}
    return [Finding(WARNING, each) for each in warnings if (each.sheet, each.cell) not in reported]


def _what_was_checked(findings: Sequence[Finding], policy: Policy) -> str:
    rules = counted(policy.rule_count, "regla", "reglas")
    combinations = prod(len(variable.terms) for variable in policy.system.inputs)
    lead = f"Se revisaron {rules} y las {combinations} combinaciones de términos."
    if policy.rules is None:
        lead = "Se revisaron los conjuntos y los puntos, que dan prioridad a toda combinación."
    if not any(finding.kind in (UNCOVERED, GAP, REPEAT, CONTRADICTION) for finding in findings):
        lead += " No hay huecos, repeticiones, contradicciones ni tramos sin cubrir."
    return lead


def _findings_table(findings: Sequence[Finding], lead: str) -> ResultTable:
    columns: list[ResultColumn[Finding]] = [
        ResultColumn("Tipo", lambda finding: finding.kind),
        ResultColumn("Hallazgo", lambda finding: finding.problem.message, width=56),
        ResultColumn("Qué hacer", lambda finding: finding.problem.remedy, width=36),
        ResultColumn("Hoja", lambda finding: finding.problem.sheet),
        ResultColumn("Celda", lambda finding: finding.problem.cell),
    ]
    if findings:
        lead = f"Hay {counted(len(findings), 'hallazgo', 'hallazgos')}. {lead}"
    return ResultTable.of(
        FINDINGS, TITLE, columns, findings, lead=lead, when_empty="No hay hallazgos."
    )


def _rules_from_scores(book: FacultyBook, policy: Policy) -> Table | None:
    """Return the rules that Puntuación gives, in force or not. None if it is absent or faulty."""
    if policy.scores:
        return policy.rules
    sheets = book.declared.policy
    scores = book.peek(sheets.scores)
    terms = read_terms(policy.sets, _variables(policy), Problems())
    ladder = read_ladder(scores, terms, Problems()) if scores and terms else None
    if terms is None or ladder is None or ladder.rule_count > MOST_RULES:
        return None
    return rules_table(ladder, terms, sheets.rules)


def _variables(policy: Policy) -> list[str]:
    return [*policy.criteria.names, OUTPUT]


def _generated_rules_table(generated: Table, in_force: Table, names: Sequence[str]) -> ResultTable:
    """Return the generated rules, marked where they differ from those in force."""
    known = set(_term_keys(in_force, names))
    changed = [
        record for record, key in enumerate(_term_keys(generated, names)) if key not in known
    ]
    if changed:
        lead = (
            f"Difieren de las que rigen en {counted(len(changed), 'fila', 'filas')}, con marca. "
            "Para usarlas, cambie la constante «Origen de las reglas», o cópielas en Reglas."
        )
    else:
        lead = "Son las mismas que rigen ahora."

    def term_column(name: str) -> ResultColumn[int]:
        return ResultColumn(name, lambda record: generated.values[name][record], width=18)

    return ResultTable.of(
        GENERATED_RULES,
        "Las reglas que da la hoja Puntuación",
        [term_column(name) for name in names],
        range(len(generated)),
        lead=lead,
        fills={(record, names.index(CONCLUSION.name)): CHANGED for record in changed},
        has_filter=True,
    )


def _term_keys(rules: Table, names: Sequence[str]) -> Iterator[tuple[str | None, ...]]:
    """Return each rule's terms, in a form that is equal however they are spelt."""
    columns = map(rules.sheet.text_column, names)
    return zip(*(Matching.NAMES.keys(rules[column]) for column in columns), strict=True)


JOB = Task(
    sheets=SHEETS,
    result_names=(
        FINDINGS,
        baremo.WEIGHTS,
        dips.DIPS,
        dips.METHODS,
        SURFACE,
        GENERATED_RULES,
        STARTING_POINT,
    ),
    run=audit,
    export_suffixes=(".fis",),
)
