"""Every button in turn, as the catalogue lists them."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from claustro import jobs
from claustro.buttons import catalogue
from claustro.buttons.catalogue import Calculation, NewWorkbook
from claustro.buttons.rehearsal.deciding import deciding_steps
from claustro.buttons.rehearsal.new_workbooks import new_workbook_steps
from claustro.buttons.rehearsal.sheets_shown import sheet_steps
from claustro.buttons.rehearsal.stage import Stage, holds, press_for_workbook
from claustro.buttons.rehearsal.verdict import Step, Verdict, tried
from claustro.faculty.parameters import CONSTANTS
from claustro.faculty.sheets.decision import GRANTED
from claustro.files.run import run_on_files
from claustro.jobs.formula_arguments import with_header
from claustro.jobs.manifest import Button, Manifest, settings_of
from claustro.jobs.rehearsal import SystemCase
from claustro.reports.page import HEADER_ROW
from claustro.reports.report import Report


class Rehearsal:
    """A job without a workbook is tried on the example of the job before it."""

    def __init__(self, stage: Stage) -> None:
        self.examples: dict[str, tuple[str, Report]] = {}  # a workbook and its report, by package
        self._stage = stage
        self._book = ""

    def verdicts(self, remedy: str) -> Iterator[Verdict]:
        """Yield a verdict for each button, up to the first that fails."""
        for label, step in self._steps():
            verdict = tried(f"Botón {label}", step, remedy)
            if not verdict.passed and self._stage.last_message:
                said = " ".join(self._stage.last_message.split())
                verdict = replace(verdict, remedy=f"No dio el resultado esperado, y dijo: {said}")
            yield verdict
            if not verdict.passed:
                return

    def _steps(self) -> Iterator[Step]:
        yield catalogue.HELP.label, lambda: self._stage.press(catalogue.HELP) == ""
        for position, manifest in enumerate(jobs.manifests()):
            yield from self._job_steps(manifest, is_first=position == 0)
        roster, report = self.examples[jobs.by_kind()[jobs.ROSTER_KIND].package]
        yield from sheet_steps(self._stage, roster, report.results[0].name)
        yield from new_workbook_steps(self._stage, roster)
        yield from deciding_steps(self._stage)

    def _job_steps(self, manifest: Manifest, is_first: bool) -> Iterator[Step]:
        kind = manifest.workbook.name if manifest.workbook else None
        for new in catalogue.new_workbooks():
            if new.kind == kind:
                yield f"Nuevo libro: {new.button.label}", partial(self._creates, new)
        main, *others = (each for each in catalogue.calculations() if each.manifest is manifest)
        yield main.button.label, partial(self._calculates, main)
        if is_first:
            yield f"{main.button.label}, por segunda vez", partial(self._repeats, main)
            yield catalogue.VALIDATE.label, self._validates
            yield catalogue.VERIFY.label, self._verifies
        for calculation in others:
            yield calculation.button.label, partial(self._calculates, calculation)
        if kind and main.entry.export:
            yield f"{catalogue.EXPORT.label}, de {kind}", partial(self._exports, kind)

    def _creates(self, new: NewWorkbook) -> bool:
        self._book = press_for_workbook(self._stage, new.button)
        return jobs.load(new.kind).recognises(self._stage.sheet_names(self._book)) > 0

    def _calculates(self, calculation: Calculation) -> bool:
        stage, manifest, flags = self._stage, calculation.manifest, calculation.flags
        if calculation.entry.takes_system:
            return self._evaluates(calculation.button, manifest.load("rehearsal:SYSTEM_CASE"))
        if calculation.closes_round:
            return self._closes(calculation)
        if calculation.writes_document or calculation.saves_apart:
            return self._saves(calculation.button)
        stage.press(calculation.button)
        # The workbook's file is as it was created.
        report, _ = run_on_files(
            manifest.task(calculation.entry, flags),
            [stage.folder / self._book],
            settings_of(flags),
            output=None,
            write_by_default=False,
        )
        self.examples.setdefault(manifest.package, (self._book, report))
        main = report.highlights[-1] if report.highlights else report.results[0].name
        table = next(table for table in report.results if table.name == main)
        has_its_chart = stage.chart_count(self._book, main) == (1 if table.chart else 0)
        return has_its_chart and holds(stage, self._book, main, HEADER_ROW, with_header(table))

    def _saves(self, button: Button) -> bool:
        """Tell whether the button makes a file, and names it."""
        before = set(self._stage.folder.iterdir())
        message = self._stage.press(button)
        return any(path.name in message for path in set(self._stage.folder.iterdir()) - before)

    def _closes(self, calculation: Calculation) -> bool:
        """Tell whether the next round's workbook opens, with the posts that the command grants."""
        stage = self._stage
        following = press_for_workbook(stage, calculation.button)
        stage.show(self._book, CONSTANTS.name)  # the later steps are still of this round
        task = calculation.manifest.task(calculation.entry)
        report, _ = run_on_files(
            task, [stage.folder / self._book], {}, output=None, write_by_default=False
        )
        return holds(stage, following, GRANTED.name, 0, with_header(report.results[0]))

    def _repeats(self, calculation: Calculation) -> bool:
        """Press the button again, since replacing results takes other calls than adding them."""

        def state() -> object:
            return self._stage.sheet_names(self._book), self._stage.open_names()

        before = state()
        return self._calculates(calculation) and state() == before

    def _validates(self) -> bool:
        return "al día" in self._stage.press(catalogue.VALIDATE)

    def _verifies(self) -> bool:
        return self._stage.press(catalogue.VERIFY).startswith("Verificado")

    def _evaluates(self, button: Button, case: SystemCase) -> bool:
        stage, system = self._stage, self._stage.folder / "prueba.fis"
        system.write_text(case.text, encoding="utf-8")
        stage.show(self._book, stage.add_sheet(self._book, case.points))
        stage.press(button, [system])
        return holds(stage, self._book, case.sheet, HEADER_ROW, case.expected)

    def _exports(self, kind: str) -> bool:
        self._stage.press(catalogue.EXPORT)
        paths = [self._stage.folder / f"{kind}{end}" for end in jobs.load(kind).export_suffixes]
        return all(path.stat().st_size > 0 for path in paths)
