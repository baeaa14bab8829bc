"""The menu and the toolbar, as LibreOffice's configuration describes them."""

from collections.abc import Mapping, Sequence
from typing import TypeAlias
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from claustro.buttons import layout
from claustro.calc.extension.icons import image_urls
from claustro.jobs.manifest import Button

SCHEME = "org.claustro.calc"
TOOLBAR_SCHEME = "org.claustro.toolbar"
_CALC = "com.sun.star.sheet.SpreadsheetDocument"
_SEPARATOR = {"URL": "private:separator"}

# A text is a property. A dictionary is a node that exists, and a list holds new, ordered nodes.
Node: TypeAlias = Mapping[str, "str | Node | Sequence[Node]"]


def command(action: str) -> str:
    return f"{SCHEME}:{action}"


def tool_command(item: Button | layout.Menu) -> str:
    name = item.action if isinstance(item, Button) else f"menu.{item.name}"
    return f"{TOOLBAR_SCHEME}:{name}"


def tool_settings() -> dict[str, dict[str, object]]:
    """Return what `toolbar_script.py` must know of each tool, by its command."""
    settings = {}
    for item in _toolbar_items():
        tool: dict[str, object] = {"tip": item.tip}
        if isinstance(item, Button):
            tool["command"] = command(item.action)
        else:  # a toolbar's list has one level
            buttons = [each for each in item.items if isinstance(each, Button)]
            tool["choices"] = {button.label: command(button.action) for button in buttons}
        settings[tool_command(item)] = tool
    return settings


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
        "Images": _images(),
    }
    return configuration("Office", "Addons", {"AddonUI": interface})


def window_state_xml() -> bytes:
    """Name the toolbar, which LibreOffice would call «Complemento 1», and give it its own row."""
    state = {"UIName": "Claustro", "Docked": "true", "DockingArea": "0", "DockPos": "0,3"}
    state["Style"] = "2"  # icons with their text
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
        # No button answers to this command, so it shows as a grey heading.
        heading = {"URL": command(f"heading.{section.name}"), "Title": section.label}
        items += [_SEPARATOR, heading, *map(_menu_item, section.items)]
    return items[1:]


def _menu_item(item: Button | layout.Menu) -> Node:
    if isinstance(item, Button):
        return _entry(command(item.action), item.label)
    return {"Title": item.label, "Submenu": list(map(_menu_item, item.items))}


def _tools() -> list[Node]:
    tools: list[Node] = []
    for group in layout.toolbar():
        tools += [_SEPARATOR, *map(_tool, group)]
    return tools[1:]


def _tool(item: Button | layout.Menu) -> Node:
    entry = _entry(tool_command(item), item.label)
    if isinstance(item, layout.Menu):
        entry["ControlType"] = "DropdownButton"
    return entry


def _entry(url: str, title: str) -> dict[str, str]:
    return {"URL": url, "Title": title, "Target": "_self", "Context": _CALC}


def _toolbar_items() -> list[Button | layout.Menu]:
    return [item for group in layout.toolbar() for item in group]


def _images() -> Node:
    icons = {command(button.action): button.icon for button in layout.paths()}
    icons |= {tool_command(item): item.icon for item in _toolbar_items()}
    return {
        f"+{url.replace(':', '.')}": {"URL": url, "UserDefinedImages": images}
        for url, icon in icons.items()
        if (images := image_urls(icon))
    }
