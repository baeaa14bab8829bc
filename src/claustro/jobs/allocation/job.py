"""Asignar cargos as one pure function from sheets to a report."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from claustro.faculty import parameters, results
from claustro.faculty.allocating import allocate_book, inputs_as_used
from claustro.faculty.allocation import Allocation
from claustro.faculty.policy.reading import exported_policy
from claustro.faculty.policy.starting_point import (
    STARTING_POINT,
    own_sets_chart,
    starting_point_tables,
)
from claustro.faculty.records.setting_aside import LIST_NAME as SET_ASIDE
from claustro.faculty.rounds.previous import read_previous
from claustro.faculty.rounds.warnings import round_warnings
from claustro.faculty.sheets.scenarios import SCENARIOS
from claustro.faculty.workbook import SHEETS, FacultyBook, open_book
from claustro.jobs.allocation import analyses
from claustro.jobs.allocation.post_warnings import post_warnings
from claustro.jobs.allocation.report import workings
from claustro.jobs.allocation.report.answer import answer_table
from claustro.jobs.allocation.report.explanation import EXPLANATION, explanation_table
from claustro.jobs.allocation.report.posts import POSTS, posts_table
from claustro.jobs.allocation.report.round_changes import WHAT_CHANGED, what_changed_tables
from claustro.jobs.allocation.report.simulator import SIMULATOR, simulator_table
from claustro.jobs.allocation.report.substitutes import SUBSTITUTES, substitutes_tables
from claustro.jobs.allocation.report.summary import summary
from claustro.jobs.allocation.report.turn_simulator import turn_simulator_table
from claustro.jobs.allocation.report.turns import TURNS, turns_tables
from claustro.jobs.allocation.template import own_template, template
from claustro.jobs.task import Checked, Job
from claustro.reports.document import Document
from claustro.reports.report import Report
from claustro.reports.shared_tables import SUMMARY, WARNINGS, alerts_of, set_aside_table
from claustro.tables.grid import Cell, Source
from claustro.tables.privacy import anonymous
from claustro.tables.problems import in_sheet_order
from claustro.tables.progress import Progress, silent
from claustro.tables.schema.kinds import NO

RESULT_NAMES = (
    results.RESULTS,
    SUMMARY,
    POSTS,
    EXPLANATION,
    TURNS,
    SIMULATOR,
    SUBSTITUTES,
    WHAT_CHANGED,
    STARTING_POINT,
    *workings.NAMES,
    SET_ASIDE,
    WARNINGS,
)


def allocate(
    sources: Sequence[Source],
    overrides: Mapping[str, Cell],
    progress: Progress = silent,
    wanted: Collection[str] = (),
) -> Report:
    """Return the report of an allocation, with the slower analyses that `wanted` names.

    Raises InputError.
    """
    book = open_book(sources)
    return _report(allocate_book(book, overrides, progress), book, overrides, progress, wanted)


def _report(
    allocation: Allocation,
    book: FacultyBook,
    overrides: Mapping[str, Cell],
    progress: Progress,
    wanted: Collection[str],
) -> Report:
    constants = allocation.constants
    simulator = turn_simulator_table if allocation.decision.terms.are_by_turns else simulator_table
    book.problems.warnings += post_warnings(allocation)
    previous = read_previous(book, book.problems)
    book.problems.warnings += round_warnings(allocation, book, previous)
    added = analyses.run(wanted, analyses.Base(allocation, book, overrides, progress))
    inputs = inputs_as_used(allocation, book, with_scenarios=analyses.SCENARIOS in wanted)
    warnings = in_sheet_order(book.problems.warnings)
    set_aside = book.problems.set_aside
    if is_anonymous := constants[parameters.WITH_NAMES] == NO:
        inputs, warnings, set_aside = anonymous(inputs, warnings, set_aside, SHEETS)
    return Report(
        title=results.TITLE,
        results=[
            replace(answer_table(allocation), alerts=alerts_of(warnings)),
            summary(allocation, len(warnings)),
            posts_table(allocation),
            explanation_table(allocation),
            *turns_tables(allocation),
            simulator(allocation),
            *substitutes_tables(allocation),
            *what_changed_tables(allocation, book, previous),
            *(table for analysis in added for table in analysis.tables),
            *starting_point_tables(allocation.policy),
            *workings.workings_tables(allocation.ranked, allocation.faculty.criteria, constants),
            *([set_aside_table(SET_ASIDE, set_aside)] if set_aside else []),
        ],
        inputs=inputs,
        warnings=warnings,
        export=partial(exported_policy, allocation.policy),
        sets_chart=own_sets_chart(allocation.policy),
        opening=(results.RESULTS, POSTS, EXPLANATION),
        highlights=[analysis.tables[0].name for analysis in added],
        file_label="informe sin nombres" if is_anonymous else "informe",
        document=partial(_opinion, allocation, added),
        workings=(
            *workings.NAMES,
            analyses.SCENARIO_DETAIL,
            analyses.CHANGES,
            analyses.YEAR_DETAIL,
        ),
    )


def _opinion(
    allocation: Allocation, added: Sequence[analyses.Analysis], report: Report, moment: datetime
) -> Document:
    from claustro.jobs.allocation.dictamen.assembly import opinion

    return opinion(allocation, added, report, moment)


def check(sources: Sequence[Source]) -> Checked:
    """Check the data by allocating and by running any scenarios. Raises InputError."""
    book = open_book(sources)
    allocation = allocate_book(book, {}, silent)
    wanted = [analyses.SCENARIOS] if book.has_records(SCENARIOS) else []
    found = _report(allocation, book, {}, silent, wanted)
    return Checked(found.inputs, found.warnings)


def for_sources(sources: Sequence[Source]) -> Job:
    """Return the job with the sheets and the blank workbook that these sources' Criterios asks."""
    book = open_book(sources)
    if book.own_criteria is None:
        return JOB
    return replace(JOB, sheets=book.declared.all_sheets, template=lambda _: own_template(book))


JOB = Job(
    sheets=SHEETS,
    result_names=RESULT_NAMES,
    run=allocate,
    template=template,
    check=check,
    for_sources=for_sources,
    export_suffixes=(".fis",),
    optional_names=analyses.TABLE_NAMES,
)


def with_analyses(wanted: Collection[str]) -> Job:
    """Return the job with these analyses added to its report."""
    if unknown := set(wanted) - set(analyses.NAMES):
        raise ValueError(f"unknown analyses {sorted(unknown)}: choose from {analyses.NAMES}")
    return replace(JOB, run=partial(allocate, wanted=wanted))
