"""Where every button enters Python. Whatever happens, the user gets one plain message at most."""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from claustro.buttons import catalogue
from claustro.buttons.actions import failure_message, perform
from claustro.buttons.host import Click, Refusal
from claustro.buttons.rehearsal.choice import agree, chosen
from claustro.excel import exit_handlers
from claustro.excel.launching import launch
from claustro.excel.phrases import PHRASES
from claustro.excel.plain_alert import show_without_excel
from claustro.excel.press import (
    Press,
    rehearsal_folder,
    rehearsal_message,
)
from claustro.excel.single_press import keyboard_taken, one_at_a_time
from claustro.files import fault_log
from claustro.files.disk import write_whole
from claustro.tables.problems import FileError

_OUT_OF_DATE = (
    "El complemento de Excel es de otra versión de Claustro. Para actualizarlo, cierre Excel y "
    "abra «Instalar», en la carpeta de Claustro, o ejecute «claustro excel instalar»."
)


def press(**fields: str) -> None:
    """Do what a button asks. Installed add-ins call this by name, with the fields of a `Press`."""
    # An older add-in's command line has already imported xlwings.
    exit_handlers.disarm()
    pressed = Press.decode(fields)
    if pressed.rehearsal:
        folder = rehearsal_folder()
        if not folder.is_dir():
            return
        pressed = replace(pressed, files=tuple(chosen(folder) or ()))
    window = _calling_window()
    show = partial(show_without_excel, is_windows=window is not None)
    try:
        if pressed.action == catalogue.HELP.action:
            _finish(pressed, _open_help(pressed), show)
        else:
            _press_in_excel(pressed, window)
    except (Refusal, FileError) as refusal:
        _finish(pressed, str(refusal), show)
    except Exception as error:
        _finish(pressed, failure_message(error, "reaching Excel", PHRASES), show)


def _press_in_excel(pressed: Press, window: int | None) -> None:
    from claustro.excel import connection
    from claustro.excel.host import Excel

    # On Windows, Excel itself waits for one button before it takes another.
    is_mac = window is None
    with one_at_a_time(is_mac), keyboard_taken(is_mac and not pressed.rehearsal):
        app = connection.calling_app(pressed.book, window)
        folder = rehearsal_folder() if pressed.rehearsal else None
        excel = Excel(app, folder)
        excel.tell("empezando")
        confirm = agree if pressed.rehearsal else partial(connection.confirm, app)
        try:
            click = Click(excel, excel.book(pressed.book), pressed.files, confirm)
            if not pressed.rehearsal:
                click = replace(click, launch=partial(launch, excel))
            message = perform(pressed.action, click)
        finally:
            with fault_log.tolerated("clearing the status bar"):
                app.status_bar = False
    _finish(pressed, message, partial(connection.show, app))
    if pressed.placeholder:  # last, since the message may need its window
        with fault_log.tolerated("closing the empty workbook"):
            # Excel closes an untouched Libro1 by itself when it opens another workbook.
            if pressed.book in excel.open_names():
                excel.book(pressed.book).close_if_untouched()


def _finish(pressed: Press, message: str, show: Callable[[str], None]) -> None:
    if pressed.edition != catalogue.edition():
        message = f"{message}\n\n{_OUT_OF_DATE}".strip()
    if pressed.rehearsal:
        write_whole(rehearsal_message(), message.encode())
    elif message:
        show(message)


def _open_help(pressed: Press) -> str:
    from claustro.buttons.help_page import open_help

    return open_help(show=not pressed.rehearsal)


def _calling_window() -> int | None:
    """Return the handle that the add-in passes on Windows alone."""
    for argument in sys.argv:
        if argument.startswith("--hwnd="):
            return int(argument.removeprefix("--hwnd="))
    return None
