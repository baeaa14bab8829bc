"""Building claustro.oxt from text, on any system."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path

from claustro.buttons import catalogue
from claustro.calc.extension import menus
from claustro.files.destination import is_free
from claustro.files.disk import write_whole
from claustro.files.fault_log import startup_log_path
from claustro.tables.problems import FileError
from claustro.version import __version__

IDENTIFIER = menus.SCHEME
_DRIVER = f"{IDENTIFIER}.driver"
_SCRIPT = Path(__file__).with_name("script.py")
_TOOLBAR_SCRIPT = Path(__file__).with_name("toolbar_script.py")
_PACKAGES = Path(__file__).parents[3]  # the folder that holds this Claustro

_DESCRIPTION_PART = "description.xml"
_DESCRIPTION = """\
<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006"
    xmlns:d="http://openoffice.org/extensions/description/2006"
    xmlns:l="http://libreoffice.org/extensions/description/2011">
  <identifier value="{identifier}"/>
  <version value="{version}"/>
  <display-name><name lang="es">Claustro</name></display-name>
  <dependencies><l:LibreOffice-minimal-version value="7.0" d:name="LibreOffice 7.0"/></dependencies>
</description>
"""
_MANIFEST = """\
<?xml version="1.0" encoding="UTF-8"?>
<m:manifest xmlns:m="http://openoffice.org/2001/manifest">
{entries}
</m:manifest>
"""
_ENTRY = '  <m:file-entry m:full-path="{name}" m:media-type="application/vnd.sun.star.{kind}"/>'
_KINDS = {".py": "uno-component;type=Python", ".xcu": "configuration-data"}


def save_extension(path: Path, interpreter: str) -> None:
    if path.suffix.lower() != ".oxt":
        raise FileError(f"El nombre «{path}» debe terminar en .oxt.")
    if not is_free(path) and not _is_our_extension(path):
        raise FileError(f"«{path}» ya existe y no es la extensión de Claustro; no se reemplaza.")
    write_whole(path, packed(extension_parts(interpreter)))


def extension_parts(interpreter: str) -> dict[str, bytes]:
    """Return its files, which are the same for the same interpreter and release."""
    actions = [button.action for button, _ in catalogue.all_buttons()]
    settings = {
        "command": python_command(interpreter, "claustro.calc.press"),
        "actions": {menus.command(action): action for action in actions},
        "edition": catalogue.edition(),
    }
    schemes = (menus.SCHEME, menus.TOOLBAR_SCHEME)  # each is also its handler's name
    handlers = {"HandlerSet": {f"+{scheme}": {"Protocols": f"{scheme}:*"} for scheme in schemes}}
    toolbar = {"service": menus.TOOLBAR_SCHEME, "tools": menus.tool_settings()}
    configuration = {
        "Addons.xcu": menus.addons_xml(),
        "CalcWindowState.xcu": menus.window_state_xml(),
        "ProtocolHandler.xcu": menus.configuration("Office", "ProtocolHandler", handlers),
        "claustro_toolbar.py": _TOOLBAR_SCRIPT.read_bytes(),
        "toolbar.json": json.dumps(toolbar, indent=1).encode(),
    }
    return _parts(IDENTIFIER, settings, configuration)


def driver_parts(command: Sequence[str]) -> dict[str, bytes]:
    """Return a second extension, which hands a LibreOffice that starts to this command."""
    jobs: menus.Node = {
        "Jobs": {f"+{_DRIVER}": {"Service": _DRIVER}},
        "Events": {"+OnStartApp": {"JobList": {f"+{_DRIVER}": {}}}},
    }
    configuration = {"Jobs.xcu": menus.configuration("Office", "Jobs", jobs)}
    return _parts(_DRIVER, {"command": command}, configuration)


def python_command(interpreter: str, module: str) -> list[str]:
    """Return the command that runs a module's `main`, with no path from outside this build."""
    folder = ascii(str(_PACKAGES))
    find = f"sys.path[:0] = [] if {folder} in sys.path else [{folder}]"
    return [interpreter, "-E", "-P", "-c", f"import sys; {find}; import {module} as m; m.main()"]


def version(parts: Mapping[str, bytes]) -> str:
    """Return the release and a code for the contents, which tells Comprobar what is installed."""
    contents = b"".join(part for name, part in parts.items() if name != _DESCRIPTION_PART)
    return f"{__version__}.{zlib.crc32(contents)}"


def packed(parts: Mapping[str, bytes]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _parts(
    identifier: str, settings: Mapping[str, object], configuration: Mapping[str, bytes]
) -> dict[str, bytes]:
    files = {"claustro.py": _SCRIPT.read_bytes(), **configuration}
    kinds = {name: _KINDS.get(Path(name).suffix) for name in files}
    entries = (_ENTRY.format(name=name, kind=kind) for name, kind in kinds.items() if kind)
    all_settings = {"service": identifier, "startup_log": _startup_log(), **settings}
    parts = {
        **files,
        "settings.json": json.dumps(all_settings, indent=1).encode(),
        "META-INF/manifest.xml": _MANIFEST.format(entries="\n".join(entries)).encode(),
    }
    description = _DESCRIPTION.format(identifier=identifier, version=version(parts))
    return {**parts, _DESCRIPTION_PART: description.encode()}


def _startup_log() -> str:
    """Return its path from the home folder, since one installation may serve several users."""
    path, home = startup_log_path(), Path.home()
    if path.is_relative_to(home):
        return str("~" / path.relative_to(home))
    return str(path)


def _is_our_extension(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return f'"{IDENTIFIER}"'.encode() in archive.read(_DESCRIPTION_PART)
    except (OSError, KeyError, zipfile.BadZipFile):
        return False
