"""Finding the Excel in which a button was pressed, and speaking to the user."""

from importlib import import_module

from claustro.buttons.host import Refusal
from claustro.excel import native
from claustro.excel.library import xw
from claustro.excel.plain_alert import TITLE, show_without_excel
from claustro.files import fault_log

NOT_PERMITTED_MESSAGE = (
    "El Mac no permite que Claustro controle Excel. Abra Ajustes del Sistema > Privacidad y "
    "seguridad > Automatización, active allí Microsoft Excel y vuelva a intentarlo."
)
_NOT_PERMITTED, _TIMED_OUT = -1743, -1712  # Apple event errors
_SECONDS_TO_ANSWER = 3600  # an Apple event would give up after one minute


def calling_app(book_name: str, window: int | None) -> xw.App:
    """Return the Excel that owns the window. On macOS, the frontmost one with that workbook."""
    if window is not None:
        return _windows_app(window)
    try:
        for app in xw.apps:
            if book_name in app.books:
                return app
    except Exception as error:
        if is_not_permitted(error):
            raise Refusal(NOT_PERMITTED_MESSAGE) from error
        raise
    raise Refusal("El libro ya no está abierto. Ábralo y vuelva a pulsar el botón.")


def is_not_permitted(error: Exception) -> bool:
    return getattr(error, "errornumber", None) == _NOT_PERMITTED


def show(app: xw.App, message: str) -> None:
    try:
        # Each workbook has its own window, and the one that was in front may have closed.
        owner = app if native.is_mac(app) else _windows_app(app.api)
        owner.alert(message, TITLE, mode="info")
    except Exception as error:
        if getattr(error, "errornumber", None) != _TIMED_OUT:  # then it is still on screen
            fault_log.record(error, "showing a message")
            show_without_excel(message, is_windows=not native.is_mac(app))


def confirm(app: xw.App, question: str) -> bool:
    """Ask a question of yes or no. One that cannot be asked, or gets no answer, is a no."""
    with fault_log.tolerated("asking a question"):
        if native.is_mac(app):
            return _confirm_on_mac(app, question)
        return bool(_windows_app(app.api).alert(question, TITLE, buttons="yes_no") == "yes")
    return False


def _confirm_on_mac(app: xw.App, question: str) -> bool:
    """Ask as xlwings' `alert` does, whose buttons would be in English."""
    from appscript import k

    additions = import_module("osax").OSAX(pid=app.pid)
    additions.activate()
    answer = additions.display_alert(
        TITLE,
        message=question,
        buttons=["No", "Sí"],
        as_=k.informational,
        timeout=_SECONDS_TO_ANSWER,
    )
    return bool(answer[k.button_returned] == "Sí")


def _windows_app(window_or_application: object) -> xw.App:
    return xw.App(impl=import_module("xlwings._xlwindows").App(xl=window_or_application))
