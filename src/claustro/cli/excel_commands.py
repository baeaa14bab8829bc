"""`claustro excel …`"""

import sys
from collections.abc import Iterator
from pathlib import Path

import click

from claustro.buttons.rehearsal.verdict import Verdict
from claustro.cli.spanish import CommandGroup
from claustro.cli.terminal import say
from claustro.cli.verdicts import report_verdicts
from claustro.tables.problems import FileError

_folder_option = click.option(
    "--carpeta",
    "folder",
    metavar="CARPETA",
    type=Path,
    help="Carpeta de inicio de Excel, si no es la habitual (XLSTART).",
)


@click.group(cls=CommandGroup)
def excel() -> None:
    """Instala, comprueba o quita el complemento de Excel."""


@excel.command()
@click.option(
    "--salida",
    "output",
    metavar="F.xlam",
    type=Path,
    default="claustro.xlam",
    help="Nombre del archivo. Si falta, claustro.xlam.",
)
def construir(output: Path) -> None:
    """Crea el archivo del complemento, para este Python, sin instalarlo."""
    from claustro.excel.addin.build import save_addin

    save_addin(output, sys.executable)
    say(f"Complemento creado en {output}")


@excel.command()
@_folder_option
def instalar(folder: Path | None) -> None:
    """Instala el complemento para este usuario."""
    from claustro.excel.addin.install import install

    say(f"Complemento instalado en {install(folder)}")
    say("Cierre Excel y vuelva a abrirlo: verá la pestaña Claustro.")


@excel.command()
@_folder_option
def desinstalar(folder: Path | None) -> None:
    """Quita el complemento. Sus libros no cambian."""
    from claustro.excel.addin.install import uninstall

    if uninstall(folder):
        say("Complemento desinstalado.")
    else:
        say("El complemento no estaba instalado.")


@excel.command()
@_folder_option
def comprobar(folder: Path | None) -> int:
    """Revisa la instalación y prueba cada botón y cada fórmula en Excel."""
    return report_verdicts(_verdicts(folder))


def _verdicts(folder: Path | None) -> Iterator[Verdict]:
    """Run the checks. A damaged installation is a verdict too, so that support gets its file."""
    from claustro.files import fault_log

    try:
        from claustro.excel.addin.check import checks

        yield from checks(folder)
    except FileError:
        raise
    except Exception as error:
        remedy = f"Cierre Excel y vuelva a instalar Claustro. {fault_log.record(error, 'checking')}"
        yield Verdict("Los componentes de Claustro funcionan", False, remedy)
