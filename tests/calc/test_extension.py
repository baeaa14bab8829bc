"""What is built, without LibreOffice."""

import ast
import io
import json
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pytest

from claustro.buttons import catalogue, layout
from claustro.calc.dialogs import question_for
from claustro.calc.extension import build, office
from claustro.calc.extension.icons import image_urls
from claustro.calc.link import Link, OfficeClosed, OfficeError
from claustro.cli.entry import run
from tests.excel.helpers import ROUND

NAME = "{http://openoffice.org/2001/registry}name"


@pytest.fixture(scope="module")
def parts():
    return build.extension_parts("/José O'Neil/python")


def entries(parts, bar):
    """Return the command and the title of each entry, in the order that LibreOffice gives them."""

    def walk(node):
        texts = {prop.get(NAME): prop.findtext("value") for prop in node.findall("prop")}
        if texts.get("URL", "").startswith("org.claustro.") and "heading" not in texts["URL"]:
            yield texts["URL"].partition(":")[2], texts["Title"]
        for each in sorted(node.findall("node"), key=lambda child: child.get(NAME)):
            yield from walk(each)

    return list(walk(ElementTree.fromstring(parts["Addons.xcu"]).find(f"*/*[@{NAME}='{bar}']")))


def test_the_menu_has_each_button_once(parts):
    buttons = [(button.action, button.label) for button, _ in catalogue.all_buttons()]
    assert sorted(entries(parts, "OfficeMenuBar")) == sorted(buttons)
    assert sorted(json.loads(parts["settings.json"])["actions"].values()) == sorted(dict(buttons))


def test_the_toolbar_follows_the_round_and_leads_to_the_menus_commands(parts):
    assert [title for _, title in entries(parts, "OfficeToolBar")][: len(ROUND)] == ROUND
    commands = json.loads(parts["settings.json"])["actions"]
    for tool in json.loads(parts["toolbar.json"])["tools"].values():
        targets = tool["choices"].values() if "choices" in tool else [tool["command"]]
        assert tool["tip"] and targets and set(targets) <= set(commands)


def test_the_plain_examples_are_universities_and_the_papers_lie_deeper():
    paths = {button.action: path[1:] for button, path in layout.paths().items()}
    assert paths["exampleGoalsUniversity"] == ("Metas, con ejemplo",)
    assert paths["exampleWorkforceUniversity"] == ("Personal, con ejemplo",)
    assert paths["exampleGoals"][0] == paths["exampleWorkforce"][0] == "Casos publicados"


def test_every_button_has_an_icon():
    assert [button.label for button in layout.paths() if not image_urls(button.icon)] == []


def test_every_need_of_a_button_is_met():
    asked = {needs for needs in catalogue.Needs if question_for(needs)}
    assert {catalogue.Needs.FILES, catalogue.Needs.SYSTEM} <= asked
    assert catalogue.Needs.BOOK not in asked


@pytest.mark.parametrize("script", ["claustro.py", "claustro_toolbar.py"])
def test_the_script_suits_libreoffices_python_and_opens_no_socket(parts, script):
    tree = ast.parse(parts[script], feature_version=(3, 8))
    imported = set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            names = [node.module] if hasattr(node, "module") else [a.name for a in node.names]
            imported |= {name.partition(".")[0] for name in names}
    assert imported - sys.stdlib_module_names == {"uno", "unohelper", "com"}
    assert "socket" not in imported
    assert "Jobs.xcu" not in parts  # nothing starts but by a button


def test_its_version_tells_the_interpreter(parts):
    same, other = build.extension_parts("/José O'Neil/python"), build.extension_parts("/python")
    assert build.packed(same) == build.packed(parts)
    assert build.version(other) != build.version(parts)
    assert f'value="{build.version(parts)}"'.encode() in parts["description.xml"]


def test_construir_replaces_only_an_extension_of_ours(tmp_path, capsys):
    ours, theirs = tmp_path / "claustro.oxt", tmp_path / "mía.oxt"
    theirs.write_text("mía")
    statuses = [
        run(["calc", "construir", "--salida", str(path)])
        for path in (ours, ours, theirs, tmp_path / "claustro.zip")
    ]
    assert statuses == [0, 0, 2, 2] and theirs.read_text() == "mía"
    assert "no es la extensión de Claustro" in capsys.readouterr().err
    settings = json.loads(zipfile.ZipFile(ours).read("settings.json"))
    assert settings["command"][:3] == [sys.executable, "-E", "-P"]


@pytest.mark.parametrize("inside", ["", "program", "Contents/MacOS"])
def test_libreoffice_is_found_from_its_top_folder(tmp_path, inside):
    (tmp_path / inside).mkdir(parents=True, exist_ok=True)
    for name in ("unopkg", "unopkg.com"):
        (tmp_path / inside / name).touch()
    assert office.Office.find(tmp_path).folder == tmp_path / inside


def test_a_folder_without_libreoffice_is_named(tmp_path, capsys):
    assert run(["calc", "instalar", "--libreoffice", str(tmp_path)]) == 2
    assert f"No se encuentra LibreOffice en «{tmp_path}»" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere LibreOffice brings its Python")
def test_libreoffice_is_kept_from_a_virtual_environments_python(tmp_path, monkeypatch):
    (tmp_path / "python3").touch(mode=0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert office.has_other_python_first()
    assert office.environment()["PATH"] == f"/usr/bin:/bin:{tmp_path}"
    monkeypatch.setenv("PATH", "/usr/bin")
    assert not office.has_other_python_first()


def test_the_link_tells_a_refusal_from_an_office_that_has_quit():
    link = Link(
        io.BytesIO(b'{"error": "com.sun.star.lang.DisposedException"}\n{"val'), io.BytesIO()
    )
    with pytest.raises(OfficeError) as raised:
        link.frame.getName()
    assert type(raised.value).__name__ == "DisposedException"
    with pytest.raises(OfficeClosed):
        link.frame.getName()


def test_what_a_solver_prints_stays_out_of_the_link():
    script = (
        "import os; from claustro.calc.link import Link; link = Link.over_standard_streams(); "
        "os.write(1, b'ruido'); assert os.read(0, 9) == b''; link.end('fin')"
    )
    ran = subprocess.run(
        [sys.executable, "-c", script], input=b'{"value": 0}\n', capture_output=True
    )
    assert (ran.returncode, json.loads(ran.stdout)["with"]) == (0, ["fin"])
