"""`claustro calc …`"""

import sys
from pathlib import Path

import click

from claustro.cli.spanish import CommandGroup
from claustro.cli.terminal import say
from claustro.cli.verdicts import report_verdicts

_folder_option = click.option(
    "--libreoffice",
    "folder",
    metavar="CARPETA",
    type=Path,
    help="Carpeta de LibreOffice, si no es la habitual.",
)
_for_all_option = click.option(
    "--todos",
    "for_all",
    is_flag=True,
    help="Para todos los usuarios del equipo. Hacen falta permisos de administrador.",
)


@click.group(cls=CommandGroup)
def calc() -> None:
    """Instala, comprueba o quita la extensión de LibreOffice Calc."""


@calc.command()
@click.option(
    "--salida",
    "output",
    metavar="F.oxt",
    type=Path,
    default="claustro.oxt",
    help="Nombre del archivo. Si falta, claustro.oxt.",
)
def construir(output: Path) -> None:
    """Crea el archivo de la extensión, para este Python, sin instalarla."""
    from claustro.calc.extension.build import save_extension

    save_extension(output, sys.executable)
    say(f"Extensión creada en {output}")


@calc.command()
@_folder_option
@_for_all_option
def instalar(folder: Path | None, for_all: bool) -> None:
    """Instala la extensión para este usuario."""
    from claustro.calc.extension.install import install
    from claustro.calc.extension.office import Office, has_other_python_first

    office = Office.find(folder, for_all)
    install(office)
    say(f"Extensión instalada en el LibreOffice de {office.folder}")
    say("Cierre LibreOffice y abra Calc: verá el menú Claustro y su barra de botones.")
    if has_other_python_first():
        say(
            "Ábralo desde el menú del sistema, y no desde esta terminal: aquí hay otro Python "
            "activo, y con él Calc puede cerrarse al arrancar."
        )


@calc.command()
@_folder_option
@_for_all_option
def desinstalar(folder: Path | None, for_all: bool) -> None:
    """Quita la extensión. Sus libros no cambian."""
    from claustro.calc.extension.install import uninstall
    from claustro.calc.extension.office import Office

    if uninstall(Office.find(folder, for_all)):
        say("Extensión desinstalada.")
    else:
        say("La extensión no estaba instalada.")


@calc.command()
@_folder_option
@_for_all_option
def comprobar(folder: Path | None, for_all: bool) -> int:
    """Revisa la instalación y prueba cada botón en LibreOffice."""
    from claustro.calc.extension.check import checks
    from claustro.calc.extension.office import Office

    return report_verdicts(checks(Office.find(folder, for_all)))
