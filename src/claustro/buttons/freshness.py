"""Finding the results that the data have left behind, whichever job wrote them, and marking them.

The mark heads the stamp, which the sheet's seal leaves out, so it never counts as a hand edit.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property

from claustro import jobs
from claustro.buttons.host import Click, Stamp
from claustro.buttons.result_sheets import ResultSheets
from claustro.buttons.result_tabs import all_result_titles, result_titles
from claustro.files import fault_log
from claustro.jobs.stated_kind import CHARTS, INDEX, INSTRUCTIONS
from claustro.jobs.task import Task
from claustro.reports import provenance
from claustro.reports.styles import ALERT, STAMP
from claustro.tables.grid import STAMP_ROW, Source, shown
from claustro.tables.problems import InputError
from claustro.tables.schema.table import Table
from claustro.tables.text import counted, quoted

_MARK_STYLE = replace(ALERT, size=10, wrap=False)  # one line, since a taller row would move charts
_MOST_NAMED = 4


class Freshness:
    """The verdict on each result sheet of a workbook.

    `inputs` are those of a run that has just ended. Unless they are `complete`, a sheet that they
    do not account for is also compared with a check of the workbook.
    """

    def __init__(
        self,
        click: Click,
        task: Task,
        sources: Sequence[Source],
        inputs: Sequence[Table] = (),
        complete: bool = False,
        just_written: Collection[str] = (),
    ) -> None:
        self._verdicts: dict[str | None, bool] = {}  # by fingerprint
        self._click, self._task, self._sources = click, task, sources
        self._inputs, self._complete, self._just_written = inputs, complete, just_written

    @cached_property
    def stale(self) -> list[str]:
        """The result sheets that are out of date."""
        doubtful = [sheet for sheet, stamp in self._stamps.items() if not self._holds(stamp)]
        if not doubtful:
            return []
        results = ResultSheets(self._click)
        ours = results.find_all(result_titles(self._task))
        if not set(doubtful) <= set(ours):  # only then is every job loaded
            ours = results.find_all(all_result_titles())
        return [sheet for sheet in ours if sheet in doubtful]  # a renamed copy is the user's

    @property
    def has_results(self) -> bool:
        results = ResultSheets(self._click)
        if not self._stamps:
            return False
        own = results.find_all(result_titles(self._task))
        return bool(own or results.find_all(all_result_titles()))

    def update_marks(self) -> None:
        """Mark what is out of date, and take the mark off what is up to date again."""
        with fault_log.tolerated("marking the results that are out of date"):
            book, mark = self._click.book, provenance.OUT_OF_DATE
            changes = []
            for sheet, stamp in self._stamps.items():
                if not stamp.startswith(mark) and sheet in self.stale:
                    changes.append(Stamp(sheet, mark + stamp, _MARK_STYLE))
                elif stamp.startswith(mark) and self._is_current_result(sheet, stamp):
                    changes.append(Stamp(sheet, stamp.removeprefix(mark), STAMP))
            if changes and not book.obstacle():
                book.write_stamps([each for each in changes if not book.is_protected(each.sheet)])

    def stale_in_words(self) -> str:
        """Name the first few of the stale sheets, starting with those in sight."""
        names = sorted(self.stale, key=lambda sheet: not self._click.book.is_visible(sheet))
        if len(names) <= _MOST_NAMED:
            return quoted(names)
        first = ", ".join(f"«{name}»" for name in names[:_MOST_NAMED])
        return f"{first} y {counted(len(names) - _MOST_NAMED, 'hoja', 'hojas')} más"

    def _is_current_result(self, sheet: str, stamp: str) -> bool:
        if not self._holds(stamp):
            return False
        return sheet in ResultSheets(self._click).find_all(all_result_titles())

    @cached_property
    def _stamps(self) -> dict[str, str]:
        """The stamps that have a fingerprint, by sheet."""
        stamps = {}
        for source in self._sources:
            is_guide = source.name in (INSTRUCTIONS, INDEX, CHARTS)
            if is_guide or source.name in self._just_written or self._task.has_sheet(source.name):
                continue
            rows = (source.load_top or source.load)().rows  # a run has already read these
            cells = rows[STAMP_ROW] if len(rows) > STAMP_ROW else ()
            if cells and provenance.stamped_fingerprint(cells[0]):
                stamps[source.name] = shown(cells[0])
        return stamps

    def _holds(self, stamp: str) -> bool:
        code = provenance.stamped_fingerprint(stamp)
        if code not in self._verdicts:
            self._verdicts[code] = self._holds_for(code, self._inputs) or (
                not self._complete and self._holds_for(code, self._checked_inputs)
            )
        return self._verdicts[code]

    def _holds_for(self, code: str | None, inputs: Sequence[Table]) -> bool:
        if not inputs:
            return False
        return provenance.still_holds(code, inputs, self._sources, self._task.sheets)

    @cached_property
    def _checked_inputs(self) -> Sequence[Table]:
        kind = jobs.kind_of(self._sources)
        if kind is None:
            return ()
        job = jobs.load(kind)
        # A fault in a sheet such as Escenarios leaves the other results as good as they were.
        for_analyses = {sheet.name for sheet in job.sheets if sheet.is_for_analysis}
        try:
            return job.check([s for s in self._sources if s.name not in for_analyses]).inputs
        except InputError:
            return ()


def mark_stale(click: Click, sources: Sequence[Source]) -> None:
    """Bring the marks up to date, after a click that wrote no result."""
    if kind := jobs.kind_of(sources):
        Freshness(click, jobs.load(kind), sources).update_marks()
