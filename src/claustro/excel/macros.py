"""Where every button enters Python. Whatever happens, the user gets one plain message at most."""

import sys
from contextlib import suppress
from dataclasses import replace

import xlwings as xw

from claustro.excel.buttons import ACTIONS
from claustro.excel.press import Press, rehearsal_folder, rehearsal_message
from claustro.excel.result_sheets import Refusal
from claustro.files.disk import write_whole
from claustro.tables.problems import FileError


def press(**fields: str) -> None:
    pressed = Press.decode(fields)
    if pressed.rehearsal:
        folder = rehearsal_folder()
        if not folder.is_dir():
            return
        pressed = replace(
            pressed, files=(folder / ("cargos.fis" if pressed.action == "evaluate" else "csv"),)
        )
    if not pressed.book:  # only Ayuda comes without a workbook
        _open_help(pressed)
        return
    book = _caller(pressed.book)
    message = _act(book, pressed)
    if pressed.rehearsal:
        write_whole(rehearsal_message(), message.encode())
    elif message:
        book.app.alert(message, "Claustro", mode="info")
    if pressed.placeholder:  # last, since the message belongs to its window
        with suppress(Exception):
            book.close()


def _act(book: xw.Book, pressed: Press) -> str:
    try:
        if pressed.action == "help":
            _open_help(pressed)
            return ""
        return ACTIONS[pressed.action](book, pressed)
    except (Refusal, FileError) as refusal:
        return str(refusal)
    except Exception as error:
        return (
            f"Claustro no pudo terminar ({type(error).__name__}). Sus datos no han cambiado. "
            "Salga de cualquier celda que esté editando y vuelva a intentarlo."
        )
    finally:
        with suppress(Exception):
            book.app.status_bar = False


def _open_help(pressed: Press) -> None:
    from claustro.excel.help_page import open_help

    open_help(show=not pressed.rehearsal)


def _caller(name: str) -> xw.Book:
    """xlwings reads the workbook's name from the command line, where the add-in never puts it."""
    if "=" in name:  # xlwings would cut the name there
        return next(book for app in xw.apps for book in app.books if book.name == name)
    sys.argv.append(f"--wb={name}")
    return xw.Book.caller()
