"""The menu and the toolbar, as LibreOffice's configuration describes them."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from claustro.buttons import layout
from claustro.jobs.manifest import Button

SCHEME = "org.claustro.calc"
_CALC = "com.sun.star.sheet.SpreadsheetDocument"
_SEPARATOR = {"URL": "private:separator"}

# A text is a property. A dictionary is a node that exists, and a list holds new, ordered nodes.
Node: TypeAlias = Mapping[str, "str | Node | Sequence[Node]"]


def command(action: str) -> str:
    return f"{SCHEME}:{action}"


def addons_xml() -> bytes:
    menu: Node = {
        "Title": "Claustro",
        "Context": _CALC,
        "Target": "_self",
        "Submenu": _menu_items(),
    }
    interface: Node = {
        "OfficeMenuBar": {f"+{SCHEME}": menu},
        "OfficeToolBar": {f"+{SCHEME}": _tools()},
    }
    return configuration("Office", "Addons", {"AddonUI": interface})


def window_state_xml() -> bytes:
    """Name the toolbar, which LibreOffice would call «Complemento 1», and give it its own row."""
    state = {"UIName": "Claustro", "Docked": "true", "DockingArea": "0", "DockPos": "0,3"}
    states = {f"+private:resource/toolbar/addon_{SCHEME}": state}
    return configuration("Office.UI", "CalcWindowState", {"UIElements": {"States": states}})


def configuration(package: str, name: str, content: Node) -> bytes:
    """Return an .xcu file. A node whose name starts with «+» is added to its set."""
    root = Element(
        "oor:component-data",
        {
            "xmlns:oor": "http://openoffice.org/2001/registry",
            "oor:package": f"org.openoffice.{package}",
            "oor:name": name,
        },
    )
    _fill(root, content)
    indent(root)
    text: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return text


def _fill(parent: Element, content: Node) -> None:
    for name, value in content.items():
        if isinstance(value, str):
            SubElement(SubElement(parent, "prop", {"oor:name": name}), "value").text = value
            continue
        node = SubElement(parent, "node", {"oor:name": name.removeprefix("+")})
        if name.startswith("+"):
            node.set("oor:op", "replace")
        if not isinstance(value, Mapping):  # LibreOffice orders a set by its nodes' names
            value = {f"+{position:02}": item for position, item in enumerate(value)}
        _fill(node, value)


def _menu_items() -> list[Node]:
    items: list[Node] = []
    for section in layout.sections():
        if not section.items:
            continue
        items.append(_SEPARATOR)
        if section.items[0].label != section.label:
            # No button answers to this command, so the question shows as a grey heading.
            items.append({"URL": command(f"heading.{section.name}"), "Title": section.label})
        for item in section.items:
            if isinstance(item, Button):
                items.append(_item(item))
            elif item.buttons:
                items.append({"Title": item.label, "Submenu": list(map(_item, item.buttons))})
    return items[1:]


def _tools() -> list[Node]:
    """Return the buttons that are in no submenu."""
    tools: list[Node] = []
    for section in layout.sections():
        if buttons := [item for item in section.items if isinstance(item, Button)]:
            tools += [_SEPARATOR, *map(_item, buttons)]
    return tools[1:]


def _item(button: Button) -> Node:
    url = command(button.action)
    return {"URL": url, "Title": button.label, "Target": "_self", "Context": _CALC}
