"""A real LibreOffice in a real window, with the extension installed, and a user's hands."""

import copy
import os
import select
import struct
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

import pytest

from claustro.buttons import catalogue, layout
from claustro.buttons.rehearsal.choice import choose
from claustro.calc.extension import build, install
from claustro.calc.extension.check import running
from claustro.calc.extension.office import Office
from claustro.calc.extension.stage import Stage
from claustro.calc.link import Link, OfficeError, properties
from claustro.calc.press import REHEARSAL_VARIABLE, act

PATIENCE = 180  # seconds; only a failure waits this long
BUTTONS = {button.label: button for button, _ in catalogue.all_buttons()}
FILTERS = {".ods": "calc8", ".xlsx": "Calc MS Excel 2007 XML", ".pdf": "calc_pdf_Export"}
# Of AccessibleRole.
ALERT, DIALOG, MENU_BAR, PUSH_BUTTON, TOOL_BAR, STATIC = 1, 12, 35, 44, 63, 86
PARAGRAPH, SCROLL_PANE, SPREADSHEET = 41, 51, 58
# In Spanish, with a decimal comma, and without the tip of the day.
_SETTINGS = """<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Linguistic/General">
  <prop oor:name="UILocale"><value>es</value></prop></item>
<item oor:path="/org.openoffice.Setup/L10N">
  <prop oor:name="ooSetupSystemLocale"><value>es-VE</value></prop></item>
<item oor:path="/org.openoffice.Office.Common/Misc">
  <prop oor:name="ShowTipOfTheDay"><value>false</value></prop></item>
</oor:items>"""


def until(condition, pause=0.05, patience=PATIENCE):
    """Return the condition's first true value. A window may vanish while it is asked."""
    deadline = time.monotonic() + patience
    while time.monotonic() < deadline:
        with suppress(OfficeError):
            if found := condition():
                return found
        time.sleep(pause)
    raise TimeoutError


@contextmanager
def started(root, variables):
    """Yield a Desk. Tests reach it as Comprobar does, but by named pipes, and by no socket."""
    documents = root / "Documentos de José"
    documents.mkdir()
    for name in ("requests", "answers"):
        os.mkfifo(root / name)
    relay = ["/bin/sh", "-c", 'cat 0<>"$0/requests" & cat 1<>"$0/answers"', str(root)]
    office = Office.find().apart(root / "perfil de O'Neil")
    install.install(office)
    install.add(office, {"relay.oxt": build.driver_parts(relay)})
    (office.profile / "user").mkdir(exist_ok=True)
    (office.profile / "user" / "registrymodifications.xcu").write_text(_SETTINGS)
    with ExitStack() as stack:
        display = stack.enter_context(_screen(root))
        variables = {
            **variables,
            "DISPLAY": display,
            "SAL_USE_VCLPLUGIN": "gen",
            "LC_ALL": "C.UTF-8",
            REHEARSAL_VARIABLE: str(documents),
        }
        process = stack.enter_context(running(office, ["--calc"], variables))
        answers, requests = (
            stack.enter_context((root / name).open("r+b", buffering=0))
            for name in ("answers", "requests")
        )
        link = Link(_Impatient(answers), requests)
        yield Desk(link, documents, display, process.pid)


@contextmanager
def _screen(folder):
    server = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"]
    kept = ["-noreset", "-fbdir", folder]  # its pixels are a file there
    with ExitStack() as stack:

        def start(command, **options):
            process = stack.enter_context(
                subprocess.Popen(command, stderr=subprocess.DEVNULL, **options)
            )
            stack.callback(process.terminate)
            return process

        number = start([*server, *kept], stdout=subprocess.PIPE).stdout.readline()
        variables = {**os.environ, "DISPLAY": f":{int(number)}"}
        start(["openbox", "--sm-disable"], env=variables, stdout=subprocess.DEVNULL)
        ask = ["xdotool", "get_desktop"]
        until(lambda: not subprocess.run(ask, env=variables, capture_output=True).returncode)
        yield variables["DISPLAY"]


class _Impatient:
    """A pipe that fails the test, and does not hang it, if LibreOffice stops answering."""

    def __init__(self, pipe):
        self._pipe = pipe

    def readline(self):
        parts = [b""]
        while not parts[-1].endswith(b"\n"):
            if not select.select([self._pipe], [], [], PATIENCE)[0]:
                pytest.fail("LibreOffice does not answer")
            parts.append(self._pipe.read(65536))
        return b"".join(parts)


class Desk(Stage):
    """A stage whose buttons are chosen from the menu, and whose messages are read on screen."""

    def __init__(self, link, folder, display, group):
        super().__init__(link, folder)
        self.display, self._group = display, group
        self._toolkit = link.create("awt.Toolkit")
        self.pressed = set()
        self._blank = self.calc.book(until(lambda: next(self.calc.documents(), None)))
        self._blank.document.setModified(True)  # or the next workbook would take its window

    def close_all(self):
        """Keep one window, without which LibreOffice would quit."""
        for document in list(self.calc.documents()):
            if document.RuntimeUID != self._blank.document.RuntimeUID:
                document.close(True)

    def open(self, path, **how):
        desktop = self.link.create("frame.Desktop")
        loaded = desktop.loadComponentFromURL(path.as_uri(), "_blank", 0, properties(**how))
        return self.calc.book(loaded)

    def save(self, book, path):
        book.document.storeToURL(path.as_uri(), properties(FilterName=FILTERS[path.suffix]))
        return path

    def reopened(self, book, path):
        self.save(book, path)
        book.document.close(True)
        return self.open(path)

    def start(self, book, button, files=None):
        """Choose a button from the menu. Without `files`, it shows its own dialog."""
        choose(self.folder, files)
        self.choose_from_menu(book, button)

    def choose_from_menu(self, book, button):
        self.raise_window(book)
        item = self.part(book, MENU_BAR)
        for label in menu_path(button):
            item = child(item, label)
            item.doAccessibleAction(0)
        self.pressed.add(button.action)

    def outcome(self):
        message = super().outcome()
        if message:
            assert self.dismiss().split() == message.split()
        return message

    def act(self, book, label):
        """Run a button in the test's own process, where the test can step in."""
        link = copy.copy(self.link)
        link.frame = book.document.CurrentController.Frame
        link.status = link.frame.createStatusIndicator()
        return act(link, BUTTONS[label].action)

    def dismiss(self, answer=None):
        """Wait for a message box, press its only button or that one, and return its text."""
        box = until(lambda: self.dialog("Claustro"))
        parts = list(descendants(box))
        text = "".join(part.AccessibleName for part in parts if part.AccessibleRole == STATIC)
        buttons = [part for part in parts if part.getAccessibleRole() == PUSH_BUTTON]
        if answer:
            # A message may follow at once, so wait only for this box's button to go.
            next(each for each in buttons if each.AccessibleName == answer).doAccessibleAction(0)
            until(lambda: not self._offers(answer))
        else:
            buttons[0].doAccessibleAction(0)
            until(lambda: not self.dialog("Claustro"))
        return text

    def _offers(self, answer):
        box = self.dialog("Claustro")
        return box and any(part.AccessibleName == answer for part in descendants(box))

    def dialog(self, title=None):
        for index in range(self._toolkit.TopWindowCount):
            window = self._toolkit.getTopWindow(index)
            if window and window.isVisible():
                found = window.getAccessibleContext()
                is_dialog = found.getAccessibleRole() in (ALERT, DIALOG)
                if is_dialog and title in (None, found.getAccessibleName()):
                    return found
        return None

    def part(self, book, role, name=None):
        """Return a bar of the workbook's window."""
        frame = book.document.CurrentController.Frame
        window = frame.ContainerWindow.getAccessibleContext()
        top = window.getAccessibleParent() or window

        def find():
            level = [top.getAccessibleContext()]
            for _ in range(8):
                closed = (MENU_BAR, TOOL_BAR, SPREADSHEET)
                parents = [each for each in level if each.AccessibleRole not in closed]
                level = [each for parent in parents for each in children(parent)]
                for each in level:
                    if each.getAccessibleRole() == role and name in (None, each.AccessibleName):
                        return each
            return None

        return until(find)

    def raise_window(self, book):
        window = book.document.CurrentController.Frame.ContainerWindow
        try:
            until(lambda: window.toFront() or window.isActive(), patience=20)
        except TimeoutError:
            # On a busy machine the focus may never arrive. Moving it away makes it come anew.
            self.xdotool("set_desktop", 1)
            time.sleep(1)
            self.xdotool("set_desktop", 0)
            until(lambda: window.toFront() or window.isActive())

    def xdotool(self, *words):
        variables = {**os.environ, "DISPLAY": self.display, "LC_ALL": "C.UTF-8"}
        ran = subprocess.run(["xdotool", *map(str, words)], env=variables, capture_output=True)
        return ran.stdout.decode().strip()

    def click(self, part):
        corner, size = part.getLocationOnScreen(), part.getSize()
        # Near its left edge, since only the text of a cell is a link.
        self.xdotool("mousemove", corner.X + 8, corner.Y + size.Height // 2, "click", 1)

    def hover(self, part):
        corner = part.getLocationOnScreen()
        self.xdotool("mousemove", corner.X + 8, corner.Y + 8, "mousemove_relative", 4, 4)

    def window_names(self):
        """A tip is a window too, named by its text."""
        windows = map(self._toolkit.getTopWindow, range(self._toolkit.TopWindowCount))
        return [window.getAccessibleContext().AccessibleName for window in windows if window]

    def on_screen(self, book, cell):
        row, column = cell.RangeAddress.StartRow, cell.RangeAddress.StartColumn
        return self.part(book, SPREADSHEET).getAccessibleCellAt(row, column).getAccessibleContext()

    def colour_at(self, part):
        """Return the colour of the screen just inside its top left corner."""
        corner = part.getLocationOnScreen()
        screen = (self.folder.parent / "Xvfb_screen0").read_bytes()
        fields = struct.unpack_from(">20I", screen)  # the header of an XWD picture
        header, row_length, colours = fields[0], fields[12], fields[19]
        at = header + 12 * colours + (corner.Y + 4) * row_length + 4 * (corner.X + 4)
        return f"#{screen[at : at + 3][::-1].hex().upper()}"

    def follow_link(self, book, cell):
        self.raise_window(book)
        self.xdotool("keydown", "ctrl")
        self.click(self.on_screen(book, cell))
        self.xdotool("keyup", "ctrl")

    def typed(self, book):
        """Return what the formula bar shows."""
        bar = self.part(book, TOOL_BAR, "Barra de fórmulas")
        return next((p.getText() for p in descendants(bar) if p.AccessibleRole == PARAGRAPH), None)

    def interpreter(self):
        """Return the process of the button that is running, which this LibreOffice started."""
        for folder in Path("/proc").glob("[0-9]*"):
            with suppress(OSError):
                is_ours = os.getpgid(int(folder.name)) == self._group
                if is_ours and b"claustro.calc.press" in (folder / "cmdline").read_bytes():
                    return int(folder.name)
        return None


def menu_path(button):
    return ["Claustro", *layout.paths()[button]]


def children(part):
    count = part.getAccessibleChildCount()
    return [part.getAccessibleChild(index).getAccessibleContext() for index in range(count)]


def child(part, name):
    """Return the last of that name, since a heading may precede it."""
    return until(lambda: [each for each in children(part) if each.AccessibleName == name])[-1]


def descendants(part):
    for each in children(part):
        yield each
        yield from descendants(each)
