"""All of Claustro that runs inside LibreOffice, whose own Python may be 3.8 and lacks our packages.

It starts Claustro's interpreter, and makes the UNO calls that it asks for over its pipes, a line
of JSON each. `calc/link.py` is the other end. The build copies this file into the extension.
"""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, TYPE_CHECKING, Any

import uno
import unohelper
from com.sun.star.awt import XActionListener, XCallback, XKeyListener, XTopWindowListener
from com.sun.star.frame import XDispatch, XDispatchProvider
from com.sun.star.lang import XInitialization
from com.sun.star.task import XJob

if TYPE_CHECKING:
    from collections.abc import Callable

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
BUSY = "Claustro aún está trabajando. Espere a que termine antes de pulsar otro botón."
NO_START = "Claustro no pudo arrancar. Cierre LibreOffice y ejecute «claustro calc instalar»."
LINKED = "Un enlace de un libro no puede pulsar los botones de Claustro. Use el menú Claustro."
STOPPED = (
    "Claustro se detuvo antes de terminar. Sus datos no han cambiado, pero no use los resultados "
    "sin calcularlos de nuevo. Si se repite, ejecute «claustro calc comprobar»."
)
WORKING = "Claustro está trabajando"
WAIT = "Espere a que esta ventana se cierre para seguir usando el libro."
TYPED = "Lo que escribió mientras tanto no entró en el libro. Está aquí, por si quiere copiarlo:"
_ESCAPE, _TAB = 1281, 1282  # of awt.Key
_POSITION = 3  # of awt.PosSize
_SECONDS_TO_QUIT = 2  # for a cancelled interpreter to delete its temporary files
# Calc redraws whenever its main thread is free, which costs far more than a call does.
_SECONDS_PER_BURST, _SECONDS_FOR_NEXT_REQUEST = 0.1, 0.01
_working = threading.Lock()  # one button at a time, whatever the window


class Task(unohelper.Base, XCallback):
    """Work for LibreOffice's main thread, the only one that may safely touch a window."""

    def __init__(self, context: Any, work: Callable[[], Any]) -> None:
        self._work = work
        self.outcome: Future[Any] = Future()
        _create(context, "com.sun.star.awt.AsyncCallback").addCallback(self, None)

    def notify(self, data: Any) -> None:
        try:
            self.outcome.set_result(self._work())
        except Exception as error:
            self.outcome.set_exception(error)


class Progress(unohelper.Base, XActionListener, XKeyListener, XTopWindowListener):
    """The modal window of a click. Its text box takes the keys, so that none reaches a cell.

    If it has any, it stays until the user closes it: the rest of a number would land in a result.
    """

    def __init__(self, context: Any, frame: Any) -> None:
        self.on_cancel: Callable[[], None] = lambda: None
        self._context, self._frame = context, frame
        self._afterwards: Callable[[], None] | None = None
        self._is_closed = False
        self._dialog = _create(context, "com.sun.star.awt.UnoControlDialog")
        model = _create(context, "com.sun.star.awt.UnoControlDialogModel")
        model.Title, model.Width, model.Height, model.Closeable = WORKING, 220, 92, False
        self._dialog.setModel(model)
        self._step = self._add("FixedText", (8, 8, 204, 10), Label="Claustro: iniciando…")
        self._note = self._add("FixedText", (8, 22, 204, 18), Label=WAIT, MultiLine=True)
        self._keys = self._add(
            "Edit",
            (8, 42, 204, 26),
            MultiLine=True,
            AutoVScroll=True,
            Border=0,
            PaintTransparent=True,
        )
        # Neither Tab nor Enter nor the space bar, meant for a cell, may press it.
        self._button = self._add(
            "Button", (162, 72, 50, 14), Label="Cancelar", Tabstop=False, FocusOnClick=False
        )
        self._keys.addKeyListener(self)
        self._button.addActionListener(self)
        toolkit = _create(context, "com.sun.star.awt.Toolkit")
        self._dialog.setVisible(False)
        self._dialog.createPeer(toolkit, frame.getContainerWindow())
        self._dialog.addTopWindowListener(self)
        outer, own = frame.getContainerWindow().getPosSize(), self._dialog.getPosSize()
        left, top = (outer.Width - own.Width) // 2, (outer.Height - own.Height) // 2
        self._dialog.setPosSize(left, top, 0, 0, _POSITION)

    def _add(self, kind: str, box: tuple[int, int, int, int], **values: object) -> Any:
        parent = self._dialog.getModel()
        model = parent.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
        model.PositionX, model.PositionY, model.Width, model.Height = box
        for key, value in values.items():
            setattr(model, key, value)
        name = str(len(parent.getElementNames()))
        parent.insertByName(name, model)
        return self._dialog.getControl(name)

    def show(self) -> None:
        """Return once it closes. A LibreOffice without windows returns at once."""
        if not self._is_closed:
            self._keys.setFocus()
            self._dialog.execute()

    def setText(self, step: str) -> None:
        """Show the step, as a status bar would."""
        self._step.setText(step)

    def forbid_cancelling(self) -> None:
        self._button.setEnable(False)

    def finish(self, afterwards: Callable[[], None]) -> None:
        self._afterwards = afterwards
        with suppress(Exception):  # a macro may have closed the workbook's window
            if self._keys.getText().strip():
                self._step.setText("Claustro ya no está trabajando.")
                self._note.setText(TYPED)
                self._dialog.setTitle("Claustro terminó")
                self._button.setLabel("Cerrar")
                self._button.setEnable(True)
                return
        self._close(afterwards)

    def _close(self, afterwards: Callable[[], None]) -> None:
        self._is_closed = True
        with suppress(Exception):
            front = _create(self._context, "com.sun.star.frame.Desktop").getActiveFrame()
            self._dialog.endExecute()
            if front and front != self._frame:  # a workbook that the button has opened
                front.getContainerWindow().toFront()
        Task(self._context, self._dialog.dispose)
        afterwards()

    def actionPerformed(self, event: Any) -> None:
        if self._afterwards is None:
            self.on_cancel()
        elif not self._is_closed:
            self._close(self._afterwards)

    def keyPressed(self, event: Any) -> None:
        if event.KeyCode == _ESCAPE:
            self.actionPerformed(event)
        elif event.KeyCode == _TAB:  # the box would run two cells' entries together
            self._keys.insertText(self._keys.getSelection(), "\t")

    def windowClosing(self, event: Any) -> None:
        self.actionPerformed(event)

    def _ignore(self, event: Any) -> None:
        """Do nothing."""

    keyReleased = disposing = windowOpened = windowClosed = _ignore
    windowMinimized = windowNormalized = windowActivated = windowDeactivated = _ignore


class Session:
    """One run of Claustro's interpreter. The main thread is free between bursts of requests."""

    def __init__(
        self, context: Any, frame: Any, progress: Progress | None, ended: Callable[[str], None]
    ) -> None:
        self._context, self._progress, self._ended = context, progress, ended
        self._objects = [context, frame, progress]
        self._child: subprocess.Popen[bytes] | None = None
        self._requests: SimpleQueue[bytes] = SimpleQueue()  # an empty one is the last
        self._answers: SimpleQueue[str | None] = SimpleQueue()
        self._deferred: dict[int, dict[str, Any]] = {}
        self._has_started = self._has_written = self._has_ended = False

    def start(self, *arguments: str) -> None:
        threading.Thread(target=self._run, args=arguments, daemon=True).start()
        threading.Thread(target=self._schedule, daemon=True).start()

    def cancel(self) -> None:
        """Stop the interpreter, unless it has begun to change the workbook."""
        if self._has_written:
            return
        self._end("")
        if self._child:
            self._child.terminate()
            threading.Timer(_SECONDS_TO_QUIT, self._child.kill).start()

    def _run(self, *arguments: str) -> None:
        try:
            with tempfile.TemporaryFile() as printed:
                try:
                    self._serve([*SETTINGS["command"], *arguments], printed)
                except OSError as error:
                    printed.write(f"OSError {error.errno}\n".encode())
                if not (self._has_started or self._has_ended):  # later output could quote a cell
                    printed.seek(0)
                    log = Path(SETTINGS["startup_log"]).expanduser()
                    log.parent.mkdir(parents=True, exist_ok=True)
                    log.write_bytes(printed.read())
        finally:
            self._requests.put(b"")
            Task(self._context, partial(self._end, STOPPED if self._has_started else NO_START))

    def _serve(self, command: list[str], printed: IO[bytes]) -> None:
        # LibreOffice's variables describe its own Python.
        ours = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "__PYVENV"))}
        with subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=printed,
            cwd=Path(command[0]).parent,  # never a workbook's folder
            env=ours,
            creationflags=0x08000000 if sys.platform == "win32" else 0,  # no console window
        ) as child:
            assert child.stdin is not None and child.stdout is not None
            self._child = child
            for line in child.stdout:
                if line.startswith(b'{"do"'):  # and not something printed while starting
                    self._has_started = True
                    self._requests.put(line)
                    answer = self._answers.get()
                    if answer is None:
                        break  # which closes the pipes
                    child.stdin.write(answer.encode() + b"\n")
                    child.stdin.flush()

    def _schedule(self) -> None:
        while line := self._requests.get():
            Task(self._context, partial(self._answer_burst, line)).outcome.result()

    def _answer_burst(self, line: bytes) -> None:
        """Answer this request, and those that follow it closely, without leaving the thread."""
        deadline = time.monotonic() + _SECONDS_PER_BURST
        while line:
            self._answers.put(self._answer(line))
            if time.monotonic() > deadline:
                return
            try:
                line = self._requests.get(timeout=_SECONDS_FOR_NEXT_REQUEST)
            except Empty:
                return
        self._requests.put(line)

    def _answer(self, line: bytes) -> str | None:
        if self._has_ended:
            return None
        try:
            value = self._do(json.loads(line, object_hook=self._decoded))
            return json.dumps({"value": value}, default=self._encoded)
        except Exception as error:
            return json.dumps({"error": type(error).__name__})

    def _do(self, request: dict[str, Any]) -> Any:
        verb, target, name, arguments = (request[k] for k in ("do", "on", "name", "with"))
        if verb in ("set", "defer") and self._progress and not self._has_written:
            self._has_written = True  # every change to a workbook begins with one of these
            self._progress.forbid_cancelling()
        if verb == "get":
            return getattr(target, name)
        if verb == "set":
            return setattr(target, name, *arguments)
        if verb == "call":
            return getattr(target, name)(*arguments)
        if verb == "defer":  # a call that is made even if the interpreter is killed
            number = max(self._deferred, default=0) + 1
            self._deferred[number] = {**request, "do": "call"}
            return number
        if verb == "settle":
            return self._do(self._deferred.pop(*arguments))
        if verb == "end":
            return self._end(*arguments)
        raise ValueError(verb)

    def _end(self, message: str) -> None:
        if self._has_ended:
            return
        self._has_ended = True
        while self._deferred:
            with suppress(Exception):
                self._do(self._deferred.popitem()[1])
        self._objects.clear()
        self._ended(message)

    def _encoded(self, value: Any) -> dict[str, Any]:
        if isinstance(value, uno.Enum):
            return {"enum": value.typeName, "value": value.value}
        if name := getattr(type(value), "__pyunostruct__", None):
            fields = {field: getattr(value, field) for field in dir(value.value)}
            return {"struct": name, "fields": fields}
        self._objects.append(value)
        return {"object": len(self._objects) - 1}

    def _decoded(self, item: dict[str, Any]) -> Any:
        if "object" in item:
            return self._objects[item["object"]]
        if "enum" in item:
            return uno.Enum(item["enum"], item["value"])
        if "struct" in item:
            return uno.createUnoStruct(item["struct"], **item["fields"])
        return {key: _as_tuples(value) for key, value in item.items()}


class Buttons(unohelper.Base, XInitialization, XDispatchProvider, XDispatch):
    """Receives the commands of the menu and of the toolbar."""

    def __init__(self, context: Any) -> None:
        self._context = context
        self._frame: Any = None

    def initialize(self, arguments: tuple[Any, ...]) -> None:
        self._frame = arguments[0]

    def queryDispatch(self, url: Any, target: str, flags: int) -> Buttons | None:
        return self if url.Complete in SETTINGS["actions"] else None

    def queryDispatches(self, requests: tuple[Any, ...]) -> tuple[Buttons | None, ...]:
        return tuple(self.queryDispatch(each.FeatureURL, "", 0) for each in requests)

    def addStatusListener(self, listener: Any, url: Any) -> None:
        event = uno.createUnoStruct("com.sun.star.frame.FeatureStateEvent")
        event.FeatureURL, event.IsEnabled = url, True
        listener.statusChanged(event)

    def removeStatusListener(self, listener: Any, url: Any) -> None:
        """Do nothing, since no listener is kept."""

    def dispatch(self, url: Any, arguments: tuple[Any, ...]) -> None:
        # A link in a workbook can name a command too. It arrives as a request to open a file.
        given = {each.Name: each.Value for each in arguments}
        if "URL" in given or given.get("Referer", "private:user") != "private:user":
            self._say(LINKED)
            return
        action = SETTINGS["actions"][url.Complete]
        if _working.locked():
            self._say(BUSY)
            return
        progress = Progress(self._context, self._frame)
        session = Session(self._context, self._frame, progress, partial(self._ended, progress))
        progress.on_cancel = session.cancel
        _working.acquire()
        Task(self._context, progress.show)
        session.start(action, SETTINGS["edition"])

    def _ended(self, progress: Progress, message: str) -> None:
        _working.release()
        progress.finish(partial(self._say_later, message))

    def _say_later(self, message: str) -> None:
        if message:
            Task(self._context, partial(self._say, message))

    def _say(self, message: str) -> None:
        # The button may have opened another window, or the user closed this one.
        frame = _create(self._context, "com.sun.star.frame.Desktop").getActiveFrame()
        parent = frame.getContainerWindow() if frame else None
        kind = uno.Enum("com.sun.star.awt.MessageBoxType", "INFOBOX")
        toolkit = _create(self._context, "com.sun.star.awt.Toolkit")
        box = toolkit.createMessageBox(parent, kind, 1, "Claustro", message)
        box.execute()
        box.dispose()


class Driver(unohelper.Base, XJob):
    """Starts a program along with LibreOffice. Only Comprobar's own profile registers it."""

    def __init__(self, context: Any) -> None:
        self._context = context

    def execute(self, arguments: tuple[Any, ...]) -> None:
        desktop = _create(self._context, "com.sun.star.frame.Desktop")
        Session(self._context, None, None, lambda message: desktop.terminate()).start()


def _create(context: Any, service: str) -> Any:
    return context.getServiceManager().createInstanceWithContext(service, context)


def _as_tuples(value: Any) -> Any:
    return tuple(map(_as_tuples, value)) if isinstance(value, list) else value


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(
    Buttons if "actions" in SETTINGS else Driver, SETTINGS["service"], (SETTINGS["service"],)
)
