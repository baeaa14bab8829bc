"""`claustro nuevo`: a workbook that is blank, holds an example, or starts from the roster."""

from collections.abc import Sequence
from pathlib import Path

import click

from claustro import jobs
from claustro.cli import options, terminal
from claustro.cli.spanish import Command, Mistake
from claustro.jobs.manifest import OtherExample
from claustro.tables.text import listed, quoted


def new_command() -> click.Command:
    kinds = jobs.by_kind()
    uses = [f"«{kind}» para «{each.entries[0].command}»" for kind, each in kinds.items()]
    choice = click.Choice(list(kinds), case_sensitive=False)
    return Command(
        "nuevo",
        callback=_create,
        params=[
            click.Argument(["kind"], metavar="TIPO", type=choice),
            click.Option(
                ["--ejemplo", "with_example"], is_flag=True, help="Lo llena con un ejemplo."
            ),
            *_example_options(),
            *_roster_options(),
            options.output_option("Nombre del libro. Si falta, TIPO.xlsx."),
        ],
        help="Crea un libro de datos: en blanco, con un ejemplo o desde la nómina.\n\n"
        f"TIPO es {listed(uses, 'o')}.",
    )


def _example_options() -> list[click.Option]:
    """Return one option for each name of an example, which several kinds may share."""
    kinds: dict[str, list[str]] = {}
    helps = {}
    for kind, example in jobs.other_examples():
        kinds.setdefault(example.name, []).append(kind)
        helps[example.name] = example.help
    return [
        click.Option([f"--{name}"], is_flag=True, help=f"Con {quoted(kinds[name], 'o')}, {text}")
        for name, text in helps.items()
    ]


def _roster_options() -> list[click.Option]:
    return [
        click.Option(
            ["--desde", "today"],
            metavar="ENTRADA",
            type=Path,
            multiple=True,
            help=f"Con {quoted(jobs.from_roster(), 'o')}, lo llena con los datos que usa "
            "«asignar», sin nombres ni cédulas. Se puede repetir.",
        ),
        click.Option(
            ["--anterior", "earlier"],
            metavar="NÓMINA",
            type=Path,
            multiple=True,
            help=f"Con {quoted(_kinds_with_earlier(), 'o')} y --desde, estima las transiciones con "
            "la nómina de un año anterior. Se puede repetir.",
        ),
        click.Option(
            ["--años", "--anios", "years"],
            metavar="N",
            help="Años entre las dos nóminas. Si falta, salen de sus fechas.",
        ),
        options.SETTINGS,
        options.PROBLEMS,
    ]


def _kinds_with_earlier() -> list[str]:
    return [kind for kind, declared in jobs.from_roster().items() if declared.earlier_tip]


def _create(
    kind: str,
    with_example: bool,
    today: Sequence[Path],
    earlier: Sequence[Path],
    years: str | None,
    settings: Sequence[str],
    problem_list: Path | None,
    output: Path | None,
    **examples: bool,
) -> None:
    from claustro.files.writers.template_file import save_template

    example = _other_example(kind, [name for name, is_chosen in examples.items() if is_chosen])
    _require(not years or bool(earlier), "--años solo vale junto con --anterior.")
    if today:
        _require(not (with_example or example), "Elija un ejemplo o --desde, pero no los dos.")
        _start(kind, today, earlier, years, settings, problem_list, output or Path(f"{kind}.xlsx"))
        return
    _require(
        not (earlier or settings or problem_list),
        "Falta --desde, con los datos de hoy: --anterior, --fijar y --problemas no valen sin ella.",
    )
    if example:
        path = output or Path(f"{kind}-{example.name}.xlsx")
        save_template(jobs.other_template(kind, example), path)
    else:
        path = output or Path(f"{kind}.xlsx")
        save_template(jobs.template(kind, with_example), path)
    terminal.say(f"Libro creado en {path}. Empiece por la hoja Instrucciones.")


def _other_example(kind: str, names: Sequence[str]) -> OtherExample | None:
    if not names:
        return None
    _require(len(names) == 1, "Elija un solo ejemplo.")
    by_kind = {own: example for own, example in jobs.other_examples() if example.name == names[0]}
    _require(kind in by_kind, f"--{names[0]} solo vale con {quoted(by_kind, 'o')}.")
    return by_kind[kind]


def _start(
    kind: str,
    today: Sequence[Path],
    earlier: Sequence[Path],
    years: str | None,
    settings: Sequence[str],
    problem_list: Path | None,
    path: Path,
) -> None:
    from claustro.files import starting
    from claustro.files.problem_list import problems_saved
    from claustro.files.writers.started_file import NOTICES, advice, save_started

    kinds, compared = jobs.from_roster(), _kinds_with_earlier()
    _require(kind in kinds, f"--desde solo vale con {quoted(kinds, 'o')}.")
    _require(not earlier or kind in compared, f"--anterior solo vale con {quoted(compared, 'o')}.")
    years_apart = _number(years) if years else None
    overrides = options.overrides_of(settings)
    with terminal.progress_line() as progress, problems_saved(problem_list):
        roster = starting.roster_in(today, overrides=overrides)
        before = starting.earlier_roster_in(earlier) if earlier else None
        started = starting.started_from(kind, roster, before, years_apart, progress)
    save_started(started, path)
    whole_list = f"Vea también la hoja {NOTICES}." if started.warnings else ""
    terminal.print_warnings([*started.warnings, *started.reading_warnings], whole_list)
    terminal.say(f"Libro creado en {path}. {started.assumption}".strip())
    terminal.say(advice(started))


def _number(years: str) -> float:
    try:
        return float(years.replace(",", "."))
    except ValueError:
        message = f"No se entiende --años «{years}». Escriba un número, como 3 o 1,5."
        raise Mistake(message, click.get_current_context()) from None


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise Mistake(message, click.get_current_context())
