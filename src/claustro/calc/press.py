"""Where every button of Calc enters Python. A click ends in one plain message at most."""

import os
import signal
import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from claustro.buttons import catalogue
from claustro.buttons.actions import failure_message, perform
from claustro.buttons.host import Click, Refusal
from claustro.buttons.rehearsal.choice import agree, chosen
from claustro.calc.dialogs import chosen_files, confirm, question_for
from claustro.calc.host import Calc
from claustro.calc.launching import browse, launch
from claustro.calc.link import Link, OfficeClosed
from claustro.files.disk import write_whole
from claustro.tables.problems import FileError
from claustro.tables.text import quoted

# Comprobar gives its own LibreOffice this variable, which names the folder of the rehearsal.
REHEARSAL_VARIABLE = "CLAUSTRO_ENSAYO"
REHEARSED_MESSAGE = "mensaje.txt"

_OUT_OF_DATE = (
    "La extensión de LibreOffice es de otra versión de Claustro. Para actualizarla, cierre "
    "LibreOffice y ejecute «claustro calc instalar»."
)


def main() -> None:
    """Press the button that the arguments name. Installed extensions call this by name."""
    # Starting numpy's threads takes longer than any of our small products.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    action, edition = sys.argv[1:3]
    with suppress(OfficeClosed):
        signal.signal(signal.SIGTERM, _cancel)
        press(Link.over_standard_streams(), action, edition)


def _cancel(number: int, frame: object) -> None:
    """Unwind when the user presses Cancelar, which deletes the temporary files."""
    raise OfficeClosed


def press(link: Link, action: str, edition: str) -> None:
    rehearsal = Path(folder) if (folder := os.environ.get(REHEARSAL_VARIABLE)) else None
    try:
        message = act(link, action, rehearsal)
    except (Refusal, FileError) as refusal:
        message = str(refusal)
    except Exception as error:
        message = failure_message(error, "reaching Calc", Calc.phrases)
    if edition != catalogue.edition():
        message = f"{message}\n\n{_OUT_OF_DATE}".strip()
    link.end(message)
    if rehearsal:
        write_whole(rehearsal / REHEARSED_MESSAGE, message.encode())


def act(link: Link, action: str, rehearsal: Path | None = None) -> str:
    """Do what the button does in the link's window, and return its message, or nothing."""
    if action == catalogue.HELP.action:
        from claustro.buttons.help_page import open_help

        return open_help(not rehearsal, browse)
    calc = Calc(link)
    book = calc.calling_book()
    book.finish_typing()
    files: list[Path] = []
    rehearsed = chosen(rehearsal) if rehearsal else None
    needs = {button.action: needs for button, needs in catalogue.all_buttons()}
    if question := question_for(needs.get(action, catalogue.Needs.NOTHING)):
        files = chosen_files(link, question) if rehearsed is None else rehearsed
        if not files:
            return ""
    calc.tell("empezando")
    ask = partial(confirm, link) if rehearsed is None else agree
    click = Click(calc, book, files, ask)
    if not rehearsal:
        click = replace(click, launch=partial(launch, link))
    message = perform(action, click)
    if book.is_open() and (changed := book.changed_since_read()):
        message = (
            f"Usted cambió {quoted(changed)} mientras Claustro trabajaba, y el resultado no "
            f"incluye ese cambio. Vuelva a pulsar el botón.\n\n{message}"
        )
    return message.strip()
