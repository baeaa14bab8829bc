"""LibreOffice's objects, reached through the pipes of the extension that started this process."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, cached_property, partial
from pathlib import Path
from typing import IO, Any, TypeAlias

Uno: TypeAlias = Any  # an object of LibreOffice, which has no type information here


class OfficeError(Exception):
    """LibreOffice refused a call. Each of its exceptions has a subclass, which the log names."""


class OfficeClosed(BaseException):
    """LibreOffice has quit, or the user cancelled. Error handlers let this pass, unannounced."""


@dataclass(frozen=True)
class Enum:
    kind: str
    value: str


@dataclass(frozen=True)
class Struct:
    kind: str
    fields: dict[str, Any]

    def __getattr__(self, name: str) -> Any:
        try:
            return self.fields[name]
        except KeyError:
            raise AttributeError(name) from None


def properties(**values: object) -> list[Struct]:
    """Return named arguments as LibreOffice takes them."""
    kind = "com.sun.star.beans.PropertyValue"
    return [Struct(kind, {"Name": name, "Value": value}) for name, value in values.items()]


class Remote:
    """A UNO object. As UNO names them, a property starts with a capital and a method does not."""

    _link: "Link"
    _number: int

    def __init__(self, link: "Link", number: int) -> None:
        vars(self).update(_link=link, _number=number)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name[0].isupper():
            return self._link.ask("get", self, name)
        return partial(self._link.ask, "call", self, name)

    def __setattr__(self, name: str, value: object) -> None:
        self._link.ask("set", self, name, value)


class Link:
    def __init__(self, answers: IO[bytes], requests: IO[bytes]) -> None:
        self._answers, self._requests = answers, requests
        self.context: Uno = Remote(self, 0)
        self.frame: Uno = Remote(self, 1)  # the window whose button was pressed
        self.status: Uno = Remote(self, 2)  # the window that shows the progress

    @classmethod
    def over_standard_streams(cls) -> "Link":
        """Take the pipes for the link alone, so that no solver can print into them."""
        link = cls(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
        nothing = os.open(os.devnull, os.O_RDWR)
        os.dup2(nothing, 0)
        os.dup2(nothing, 1)
        return link

    def create(self, service: str) -> Uno:
        return self._manager.createInstanceWithContext(f"com.sun.star.{service}", self.context)

    @cached_property
    def _manager(self) -> Uno:
        return self.context.getServiceManager()

    def dispatch(self, frame: Uno, command: str) -> None:
        """Do what a window's menu does for this command."""
        self.create("frame.DispatchHelper").executeDispatch(frame, command, "_self", 0, [])

    def local_path(self, url: str) -> Path | None:
        """Return the path of a file's URL, or None if it names no file of this machine."""
        path = self.create("ucb.FileContentProvider").getSystemPathFromFileURL(url)
        return Path(path) if path else None

    @contextmanager
    def afterwards(self, target: Uno, method: str, *arguments: object) -> Iterator[None]:
        """Make this call when the block ends. The extension makes it if this process is killed."""
        number = self.ask("defer", target, method, *arguments)
        try:
            yield
        finally:
            self.ask("settle", None, "", number)

    def end(self, message: str) -> None:
        """Free the buttons, and show the message, if any."""
        self.ask("end", None, "", message)

    def ask(self, verb: str, target: Remote | None, name: str, *arguments: object) -> Any:
        request = {"do": verb, "on": target, "name": name, "with": arguments}
        try:
            self._requests.write(json.dumps(request, default=_encoded).encode() + b"\n")
            self._requests.flush()
            line = self._answers.readline()
        except OSError as error:
            raise OfficeClosed from error
        if not line.endswith(b"\n"):
            raise OfficeClosed
        answer = json.loads(line, object_hook=self._decoded)
        if "error" in answer:
            raise _error_type(answer["error"])(name)
        return answer["value"]

    def _decoded(self, item: dict[str, Any]) -> object:
        if "object" in item:
            return Remote(self, item["object"])
        if "enum" in item:
            return Enum(item["enum"], item["value"])
        if "struct" in item:
            return Struct(item["struct"], item["fields"])
        return item


def _encoded(value: object) -> dict[str, object]:
    if isinstance(value, Remote):
        return {"object": value._number}
    if isinstance(value, Enum):
        return {"enum": value.kind, "value": value.value}
    if isinstance(value, Struct):
        return {"struct": value.kind, "fields": value.fields}
    raise TypeError(type(value))


@cache
def _error_type(name: str) -> type[OfficeError]:
    return type(name.rpartition(".")[2], (OfficeError,), {})
