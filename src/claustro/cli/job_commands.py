"""A command for each task that a manifest declares."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from claustro.cli import options, terminal
from claustro.cli.spanish import Command
from claustro.jobs.manifest import Entry, Manifest, settings_of
from claustro.tables.text import tidy

if TYPE_CHECKING:
    from claustro.jobs.task import Task

NO_PLAN = 1
_ENTRY_HELP = (
    "ENTRADA es un libro de Excel, una carpeta de archivos CSV con los nombres de las hojas, "
    "o varios de esos archivos. Nunca se modifica."
)
_SYSTEM_HELP = (
    "SISTEMA es un archivo .fis de MATLAB, o un libro de cargos. PUNTOS es un archivo CSV o un "
    "libro, con una columna por entrada del sistema."
)


def command_for(manifest: Manifest, entry: Entry) -> click.Command:
    if entry.takes_system:
        return _system_command(manifest, entry)
    flags = {flag.name.replace("-", "_"): flag for flag in entry.flags}

    def run(settings: Sequence[str], **given: Any) -> int:
        chosen = [flag for key, flag in flags.items() if given.pop(key)]
        implied = [f"{name}={value}" for name, value in settings_of(chosen).items()]
        overrides = options.overrides_of([*settings, *implied])
        return _run(manifest.task(entry, chosen), overrides=overrides, **given)

    parameters = [options.ENTRIES, options.SETTINGS, options.OUTPUT, options.JSON, options.PROBLEMS]
    for key, flag in flags.items():
        parameters.append(click.Option([f"--{flag.name}", key], is_flag=True, help=flag.help))
    if entry.export:
        parameters.append(options.export_option(entry.export))
    if entry.document:
        names = [f"--{entry.document.name}", "document"]
        help = entry.document.help
        parameters.append(click.Option(names, metavar="F.docx", type=Path, help=help))
    return Command(
        entry.command,
        callback=run,
        params=parameters,
        help=entry.help,
        epilog=f"{_ENTRY_HELP} {entry.note}".strip(),
    )


def _system_command(manifest: Manifest, entry: Entry) -> click.Command:
    def run(
        system: Path, points: Path, output: Path | None, as_json: bool, problem_list: Path | None
    ) -> int:
        from claustro.files.systems import read_system

        task = manifest.load(entry.task)(tidy(system.name), read_system(system))
        return _run(task, [points], {}, output, as_json, problem_list=problem_list)

    return Command(
        entry.command,
        callback=run,
        params=[
            click.Argument(["system"], metavar="SISTEMA", type=Path),
            click.Argument(["points"], metavar="PUNTOS", type=Path),
            options.OUTPUT,
            options.JSON,
            options.PROBLEMS,
        ],
        help=f"{entry.help}\n\n{_SYSTEM_HELP}",
    )


def _run(
    task: "Task",
    entries: Sequence[Path],
    overrides: Mapping[str, str],
    output: Path | None,
    as_json: bool,
    exports: Sequence[Path] = (),
    problem_list: Path | None = None,
    document: Path | None = None,
) -> int:
    from claustro.files.problem_list import problems_saved
    from claustro.files.run import run_on_files
    from claustro.jobs.task import NextWorkbook
    from claustro.reports.live_book import LiveReport

    with terminal.progress_line() as progress, problems_saved(problem_list):
        report, written = run_on_files(
            task, entries, overrides, output, not as_json, progress, exports, document=document
        )
    if as_json:
        click.echo(json.dumps(report.as_json(), ensure_ascii=False, indent=2, allow_nan=False))
    else:
        for table in report.results:
            if table is report.results[0] or table.name in report.highlights:
                terminal.print_table(table)
    terminal.print_warnings(report.warnings, "La lista completa está en la tabla Avisos.")
    if written:
        what = "Informe"
        if isinstance(report, LiveReport | NextWorkbook):
            what = report.file_label.capitalize()
        terminal.say(f"{what} guardado en {written}", error=as_json)
    for path in exports:
        terminal.say(f"Modelo exportado a {path}", error=as_json)
    if document:
        terminal.say(f"Documento guardado en {document}", error=as_json)
    return 0 if report.has_result else NO_PLAN
