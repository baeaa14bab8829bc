"""Asking for the files that a button needs, or for a yes or a no."""

from pathlib import Path
from typing import NamedTuple, assert_never

from claustro.buttons.catalogue import Needs
from claustro.buttons.host import Refusal
from claustro.calc.link import Enum, Link

_ACCEPTED = 1
_YES_AND_NO = 3  # of MessageBoxButtons
_YES = 2  # of MessageBoxResults


class Question(NamedTuple):
    title: str
    kind: str
    patterns: str
    takes_several: bool = False


def question_for(needs: Needs) -> Question | None:
    match needs:
        case Needs.NOTHING | Needs.WINDOW | Needs.BOOK:  # the menu shows only over a workbook
            return None
        case Needs.FILES:
            patterns = "*.csv;*.txt;*.xls*;*.ods;*.fis;*.mps;*.lp"
            return Question("Elija todos los archivos", "Datos y modelos", patterns, True)
        case Needs.EARLIER:
            patterns = "*.csv;*.txt;*.xls*;*.ods"
            return Question("Elija la nómina de un año anterior", "Datos", patterns, True)
        case Needs.SYSTEM:
            return Question("Elija el sistema", "Sistemas difusos", "*.fis")
        case _:
            assert_never(needs)


def confirm(link: Link, question: str) -> bool:
    """Ask a question of yes or no over the button's window. Closing the box is a no."""
    kind = Enum("com.sun.star.awt.MessageBoxType", "QUERYBOX")
    toolkit, parent = link.create("awt.Toolkit"), link.frame.ContainerWindow
    box = toolkit.createMessageBox(parent, kind, _YES_AND_NO, "Claustro", question)
    with link.afterwards(box, "dispose"):
        return bool(box.execute() == _YES)


def chosen_files(link: Link, question: Question) -> list[Path]:
    """Return what the user chooses, which is nothing if they cancel."""
    picker = link.create("ui.dialogs.FilePicker")
    picker.initialize([])
    picker.setTitle(question.title)
    picker.setMultiSelectionMode(question.takes_several)
    picker.appendFilter(question.kind, question.patterns)
    picker.appendFilter("Todos los archivos", "*.*")
    picker.setCurrentFilter(question.kind)
    if picker.execute() != _ACCEPTED:
        return []
    paths = [link.local_path(url) for url in picker.getSelectedFiles()]
    if None in paths:
        raise Refusal("Copie los archivos a una carpeta de este equipo, y elíjalos allí.")
    return [path for path in paths if path]
