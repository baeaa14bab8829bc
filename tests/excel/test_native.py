"""The calls that xlwings does not wrap, against the names that each Excel publishes."""

from types import SimpleNamespace
from unittest.mock import MagicMock

import pytest
from xlwings import mac_dict

from claustro.excel import native


def test_every_mac_name_is_in_excels_applescript_dictionary():
    assert set(native.MAC_NAMES.values()) | {"string_value"} <= dict(mac_dict.properties).keys()
    assert set(native.COM_CONSTANTS) <= dict(mac_dict.enums).keys()
    assert "reset_all_page_breaks" in [command[0] for command in mac_dict.commands]
    assert "chart_groups" in dict(mac_dict.elements)


@pytest.mark.parametrize(
    ("values", "texts", "expected"),
    [
        (
            [[1.0, None], [None, 5.0]],
            [["1", "#¡DIV/0!"], ["", "###"]],
            [[1, "#¡DIV/0!"], [None, 5]],
        ),
        ([[None, "a"]], ["#N/D", "a"], [["#N/D", "a"]]),
        ([[None]], "#¡REF!", [["#¡REF!"]]),
    ],
)
def test_on_macos_an_error_is_found_in_the_text_shown(monkeypatch, values, texts, expected):
    monkeypatch.setattr(native, "IS_MAC", True)
    cells = MagicMock(options=lambda ndim: SimpleNamespace(value=values))
    cells.api.string_value.get.return_value = texts
    assert native.values(cells) == expected


def test_a_filter_is_removed_before_a_sheet_is_rewritten():
    sheet = SimpleNamespace(api=SimpleNamespace(AutoFilterMode=True))
    native.remove_filter(sheet)
    assert sheet.api.AutoFilterMode is False
