"""The ribbon's XML, and the VBA callback of each of its buttons."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from claustro.buttons import catalogue, layout
from claustro.jobs.manifest import Button

_NAMESPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_CALLBACK = """
Public Sub Claustro{name}(control As Object)
    With New Launcher
        .Press "{action}", "{needs}"
    End With
End Sub
"""


def ribbon_xml() -> bytes:
    root = Element("customUI", xmlns=_NAMESPACE)
    tabs = SubElement(SubElement(root, "ribbon"), "tabs")
    tab = SubElement(tabs, "tab", id="claustro", label="Claustro")
    for section in layout.sections():
        group = SubElement(tab, "group", id=f"claustroGroup{section.name}", label=section.label)
        for item in section.items:
            element = _add(group, item)
            if section.is_prominent:
                element.set("size", "large")
    indent(root)
    content: bytes = tostring(root, encoding="UTF-8", xml_declaration=True)
    return content


def callbacks_source() -> str:
    return "".join(
        _CALLBACK.format(name=_name(button), action=button.action, needs=needs.value)
        for button, needs in catalogue.all_buttons()
    )


def _add(parent: Element, item: Button | layout.Menu) -> Element:
    if isinstance(item, Button):
        name = _name(item)
        return SubElement(
            parent, "button", _looks(item), id=f"claustro{name}", onAction=f"Claustro{name}"
        )
    if item.own_button:
        split = SubElement(parent, "splitButton", id=f"claustroSplit{item.name}")
        _add(split, item.own_button)
        _add_menu(split, item, item.items[1:])
        return split
    return _add_menu(parent, item, item.items)


def _add_menu(parent: Element, menu: layout.Menu, items: Sequence[Button | layout.Menu]) -> Element:
    element = SubElement(parent, "menu", _looks(menu), id=f"claustroMenu{menu.name}")
    for item in items:
        _add(element, item)
    return element


def _looks(item: Button | layout.Menu) -> dict[str, str]:
    return {
        "label": item.label,
        "imageMso": item.icon,
        "screentip": item.label,
        "supertip": item.tip,
    }


def _name(button: Button) -> str:
    """Return «Allocate» for «allocate», and «NewBlank» for «blank»."""
    name = button.action[0].upper() + button.action[1:]
    is_new = any(button == each for each, _ in catalogue.new_buttons())
    return f"New{name}" if is_new else name
