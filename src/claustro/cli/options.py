"""The arguments and options that several commands take."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

import click

from claustro.cli.spanish import Mistake
from claustro.tables.text import label_key

_Command = TypeVar("_Command", bound=Callable[..., int])
output_option = click.option(
    "--salida",
    "output",
    metavar="F.xlsx",
    type=Path,
    help="Nombre del informe. Si falta, se escribe junto a la entrada.",
)
json_option = click.option(
    "--json",
    "as_json",
    is_flag=True,
    help="Muestra las tablas en JSON, y no escribe el informe salvo con --salida.",
)
_JOB_PARAMETERS = (
    click.argument("entries", metavar="ENTRADA...", nargs=-1, required=True, type=Path),
    click.option(
        "--fijar",
        "settings",
        metavar='"Parámetro=Valor"',
        multiple=True,
        help="Sustituye una fila de Constantes. Se puede repetir.",
    ),
    output_option,
    json_option,
)
ENTRY_HELP = (
    "ENTRADA es un libro de Excel, una carpeta de archivos CSV con los nombres de las hojas, "
    "o varios de esos archivos. Nunca se modifica."
)
POLICY_HELP = f"{ENTRY_HELP} Un archivo .fis sustituye a Conjuntos y Reglas."
export_option = click.option(
    "--exportar",
    "exports",
    metavar="F.mps|F.lp",
    type=Path,
    multiple=True,
    help="Escribe además el modelo, para otro solver. Se puede repetir.",
)
export_policy_option = click.option(
    "--exportar",
    "exports",
    metavar="F.fis",
    type=Path,
    multiple=True,
    help="Escribe además los conjuntos y las reglas, para MATLAB.",
)


def job_parameters(command: _Command) -> _Command:
    for parameter in reversed(_JOB_PARAMETERS):
        command = parameter(command)
    return command


def overrides_of(settings: Sequence[str]) -> dict[str, str]:
    """The last value given for a parameter wins, however its name is spelt."""
    by_key = {}
    for setting in settings:
        name, equals, value = setting.partition("=")
        if not (equals and name.strip()):
            raise Mistake(
                f"No se entiende --fijar «{setting}». Escriba el nombre y el valor entre comillas, "
                'así: --fijar "Cargos disponibles=8".',
                click.get_current_context(),
            )
        by_key[label_key(name)] = name.strip(), value
    return dict(by_key.values())
