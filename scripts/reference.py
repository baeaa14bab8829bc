"""The part of docs/reference.md that derives from the jobs' manifests."""

import re
from collections.abc import Iterable, Iterator

import click

from claustro import jobs
from claustro.cli.commands import all_commands
from claustro.jobs.manifest import Entry, Manifest

_GENERATED = re.compile(r"(<!-- Generated[^\n]*-->\n).*?(<!-- End of)", re.DOTALL)


def with_command_reference(page: str) -> str:
    return _GENERATED.sub(lambda found: f"{found[1]}{command_reference()}{found[2]}", page)


def command_reference() -> str:
    return "\n".join(["```", *_synopses("claustro", all_commands()), "```", "", *_tables(), ""])


def _synopses(name: str, command: click.Command) -> Iterator[str]:
    if isinstance(command, click.Group):
        for word, subcommand in command.commands.items():
            yield from _synopses(f"{name} {word}", subcommand)
    else:
        yield " ".join([name, *map(_usage, command.params)])


def _usage(parameter: click.Parameter) -> str:
    if isinstance(parameter.type, click.Choice):
        return "{" + ",".join(parameter.type.choices) + "}"
    if isinstance(parameter, click.Argument):
        return str(parameter.metavar)
    words = " ".join(filter(None, [parameter.opts[0], parameter.metavar]))
    return f"[{words}]..." if parameter.multiple else f"[{words}]"


def _tables() -> Iterator[str]:
    entries = [(manifest, entry) for manifest in jobs.manifests() for entry in manifest.entries]
    yield "| Command | Button | Workbook | Result tables that it may write |\n|---|---|---|---|"
    for manifest, entry in entries:
        workbook = _workbook(manifest, entry)
        tables = _code(_result_names(manifest, entry))
        yield f"| `{entry.command}` | {entry.button.label} | {workbook} | {tables} |"

    yield "\n| Flag | Of | Button | Effect, as its help gives it |\n|---|---|---|---|"
    for _, entry in entries:
        for flag in entry.flags:
            button = flag.button.label if flag.button else ""
            effect = flag.help
            if flag.setting:
                effect += f' The same as `--fijar "{"=".join(flag.setting)}"`.'
            yield f"| `--{flag.name}` | `{entry.command}` | {button} | {effect} |"
        if option := entry.document:
            label = option.button.label
            yield f"| `--{option.name}` | `{entry.command}` | {label} | {option.help} |"

    yield "\n| Job | Cell formulas |\n|---|---|"
    for manifest in jobs.manifests():
        if manifest.formulas:
            yield f"| {manifest.entries[0].button.label} | {_code(manifest.formulas)} |"


def _workbook(manifest: Manifest, entry: Entry) -> str:
    if entry.takes_system:
        return "any"
    return f"`{manifest.workbook.name if manifest.workbook else jobs.ROSTER_KIND}`"


def _result_names(manifest: Manifest, entry: Entry) -> list[str]:
    task = manifest.load(entry.task)("", []) if entry.takes_system else manifest.task(entry)
    return [*task.result_names, *task.optional_names]


def _code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)
