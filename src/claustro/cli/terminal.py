"""Results and problems as text."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import click

from claustro.reports.result_table import Field, ResultTable
from claustro.tables.causes import by_cause
from claustro.tables.grid import shown
from claustro.tables.number_text import money, spanish_number
from claustro.tables.problems import InputError, Problem
from claustro.tables.progress import Progress
from claustro.tables.schema.sheet import Value
from claustro.tables.text import counted, tidy

_UNLIMITED_WIDTH = 1000
_MOST_ROWS = 200
_MOST_ERROR_CAUSES = 15
_MOST_WARNING_CAUSES = 10
_MOST_CAUSES_BESIDE_ERRORS = 4
_SECONDS_BETWEEN_LOG_LINES = 5


def say(text: str, error: bool = False) -> None:
    """Print the text without control characters, which a file's name could bring."""
    for line in text.splitlines() or [""]:
        printable = line if line.isprintable() else tidy(line)
        click.echo(printable, err=error)


@contextmanager
def progress_line() -> Iterator[Progress]:
    """Show progress on one line that is rewritten, or on a new line now and then in a log."""
    shown_at, width = time.monotonic(), 0
    is_terminal = sys.stderr.isatty()

    def show(step: str) -> None:
        nonlocal shown_at, width
        text = f"Claustro: {tidy(step)}…"[:78]
        if is_terminal:
            click.echo(f"\r{text:<{width}}", err=True, nl=False)
            width = max(width, len(text))
        elif time.monotonic() - shown_at > _SECONDS_BETWEEN_LOG_LINES:
            shown_at = time.monotonic()
            say(text, error=True)

    try:
        yield show
    finally:
        if width:
            click.echo(f"\r{'':<{width}}\r", err=True, nl=False)


def print_table(table: ResultTable) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    drawn = Table(box=box.SIMPLE_HEAD, pad_edge=False, collapse_padding=True, padding=(0, 0, 0, 1))
    cells = [list(map(_text, table.fields, row)) for row in table.rows[:_MOST_ROWS]]
    for item in table.fields:
        is_number = item.decimals is not None
        drawn.add_column(
            Text(item.name),
            justify="right" if is_number else "left",
            style="bold" if item.strong else "",
            no_wrap=is_number,
            overflow="fold",
        )
    for row in cells:
        drawn.add_row(*map(Text, row))
    console = Console()
    if console.is_terminal:
        # A narrow window may wrap the names, but must never cut a number short.
        console.width = max(console.width, _width_of_numbers(table.fields, cells) + 16)
    else:
        console.width = _UNLIMITED_WIDTH
    say(table.title)
    console.print(drawn)
    if rest := len(table.rows) - len(cells):
        say(f"Y {counted(rest, 'fila', 'filas')} más, en el informe.")
    say(table.lead)


def _width_of_numbers(fields: Sequence[Field], cells: Sequence[Sequence[str]]) -> int:
    """Return the characters that the columns of numbers take, with their padding."""
    total = 0
    for column, item in enumerate(fields):
        if item.decimals is not None:
            texts = [item.name, *(row[column] for row in cells)]
            total += max(map(len, texts)) + 2
    return total


def _text(item: Field, value: Value) -> str:
    if isinstance(value, int | float):
        if item.is_money:
            return money(value)
        return spanish_number(value, item.decimals)
    return shown(value)


def print_problems(error: InputError) -> None:
    total = counted(len(error.problems), "problema", "problemas")
    say(f"No se puede calcular: hay {total} en los datos.\n", error=True)
    is_cut = _print_causes(error.problems, _MOST_ERROR_CAUSES)
    if error.warnings:
        say("\nAvisos:", error=True)
        is_cut |= _print_causes(error.warnings, _MOST_CAUSES_BESIDE_ERRORS)
    if is_cut:
        say("\nPara guardar la lista completa, añada --problemas lista.xlsx (o .json).", error=True)


def print_warnings(warnings: Sequence[Problem], whole_list: str = "") -> None:
    """Print about a screen of them. `whole_list` is a sentence that says where the rest are."""
    if warnings:
        say("\nAvisos:", error=True)
    if _print_causes(warnings, _MOST_WARNING_CAUSES) and whole_list:
        say(whole_list, error=True)


def _print_causes(problems: Sequence[Problem], most: int) -> bool:
    """Print a paragraph for each of the first causes, and return whether anything went unsaid."""
    causes = by_cause(problems)
    for cause in causes[:most]:
        say(f"- {cause.describe()} {cause.problems[0].command_hint}".rstrip(), error=True)
    if rest := causes[most:]:
        cases = counted(sum(len(cause.problems) for cause in rest), "caso", "casos")
        say(f"- Y {cases} más, de {counted(len(rest), 'causa', 'causas')}.", error=True)
    return bool(rest) or any(len(cause.problems) > 1 for cause in causes)
