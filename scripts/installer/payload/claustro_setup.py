"""What the installer, the uninstaller and the Start menu ask of the installed Python.

python -m claustro_setup STEP MESSAGE_FILE      for the installer, which shows what is in the file
python -m claustro_setup ACTION...              for the user, in a console
"""

import io
import os
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from importlib import import_module
from pathlib import Path

EXAMPLE = "Ejemplo de Claustro.xlsx"
# Those with compiled parts that the examples below do not load.
_LIBRARIES = ("claustro.excel.library", "docx", "highspy")
# Where LibreOffice unpacks a user's extension. A removed one stays there until its next start.
_EXTENSION = "LibreOffice/*/user/uno_packages/cache/uno_packages/*/claustro*.oxt"


class Refusal(Exception):
    """A command failed. The argument is what it said, in Spanish."""


def verify() -> None:
    """Compute before the earlier installation is touched. It also spares the first click a wait."""
    from claustro.scratch import scratch_folder

    for library in _LIBRARIES:
        import_module(library)
    with scratch_folder() as folder:
        for kind, command in (("cargos", "asignar"), ("modelo", "resolver")):
            workbook = str(folder / f"{kind}.xlsx")
            _quietly("nuevo", kind, "--ejemplo", "--salida", workbook)
            _quietly(command, workbook)


def register() -> None:
    _quietly("excel", "instalar")


def unregister() -> None:
    _quietly("excel", "desinstalar")


def renew_libreoffice() -> None:
    """The extension holds this release's buttons and the path of its Python."""
    if _is_in_libreoffice():
        _quietly("calc", "instalar")


def remove_libreoffice() -> None:
    try:
        _quietly("calc", "desinstalar")
    except Refusal:
        if _is_in_libreoffice():  # else there may be no LibreOffice, which is no news
            raise


def _is_in_libreoffice() -> bool:
    return any(Path(os.environ["APPDATA"]).glob(_EXTENSION))


def _quietly(*arguments: str) -> None:
    from claustro.cli.entry import run

    said = io.StringIO()
    with redirect_stdout(io.StringIO()), redirect_stderr(said):
        status = run(arguments)
    if status != 0:
        raise Refusal(" ".join(said.getvalue().split()))


def check() -> bool:
    """Like each action, return whether it left something to read."""
    from claustro.cli.entry import run

    print("Comprobando Claustro. Se abrirá Excel: no lo use hasta que esto termine.\n")
    run(["excel", "comprobar"])
    return True


def libreoffice() -> bool:
    from claustro.cli.entry import run

    print("Añadiendo Claustro a LibreOffice…\n")
    run(["calc", "instalar"])
    return True


def example() -> bool:
    """Open the example in the user's documents. One that is there may have been edited."""
    from claustro.cli.entry import run
    from claustro.files.folders import documents_folder

    path = documents_folder() / EXAMPLE
    if not path.exists() and run(["nuevo", "cargos", "--ejemplo", "--salida", str(path)]) != 0:
        return True
    if sys.platform == "win32":
        with suppress(OSError):
            os.startfile(path)
            return False
    print(f"No se encontró Excel ni LibreOffice para abrir «{path}».")
    return True


def guide() -> bool:
    from claustro.buttons.help_page import open_help

    if message := open_help(show=True):
        print(message)
    return bool(message)


STEPS: dict[str, Callable[[], None]] = {
    "verify": verify,
    "register": register,
    "unregister": unregister,
    "renew-libreoffice": renew_libreoffice,
    "remove-libreoffice": remove_libreoffice,
}
ACTIONS = {"check": check, "libreoffice": libreoffice, "example": example, "guide": guide}


def main(arguments: Sequence[str]) -> int:
    if arguments[0] in STEPS:
        return _run_step(STEPS[arguments[0]], Path(arguments[1]))
    for name in arguments:
        if _run_action(ACTIONS[name]):
            with suppress(EOFError):
                input("\nPulse Intro para continuar.")
    return 0


def _run_step(step: Callable[[], None], message_file: Path) -> int:
    try:
        step()
    except Refusal as refusal:
        message_file.write_text(str(refusal), encoding="utf-16-le")
        print(ascii(str(refusal)))
        return 2
    except Exception:
        traceback.print_exc(limit=-2)  # the installer keeps only the first thousand characters
        return 1
    return 0


def _run_action(action: Callable[[], bool]) -> bool:
    """The console closes with the program, so a crash must wait to be read too."""
    try:
        return action()
    except Exception as error:
        print(
            f"La instalación de Claustro está dañada ({type(error).__name__}). "
            "Abra de nuevo Instalar-Claustro.exe para repararla."
        )
        return True


if __name__ == "__main__":
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    sys.exit(main(sys.argv[1:]))
