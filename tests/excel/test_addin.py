"""The built claustro.xlam: its structure, and its VBA run in pyOpenVBA."""

import importlib
import inspect
import re
import shlex
import subprocess
import sys
import zipfile
from xml.etree import ElementTree

import pyopenvba
import pytest
import pyvbaanalysis
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import MISSING

from claustro.buttons.actions import actions
from claustro.buttons.catalogue import all_buttons
from claustro.excel.addin.build import addin_bytes, save_addin
from claustro.excel.addin.ribbon import ribbon_xml
from claustro.excel.addin.wrappers import declared_formulas
from claustro.excel.press import Press
from claustro.files.fault_log import startup_log_path
from tests.excel.conftest import INTERPRETER
from tests.excel.helpers import ROUND
from tests.excel.stand_in.vba import Vba, python_arguments
from tests.support import ROOT, save_workbook

# As released: a user's macro or toolbar may name them.
CALLBACKS = {
    "ClaustroNewBlank": "blank",
    "ClaustroNewExample": "example",
    "ClaustroNewBlankGoals": "blankGoals",
    "ClaustroNewExampleGoals": "exampleGoals",
    "ClaustroNewBlankWorkforce": "blankWorkforce",
    "ClaustroNewExampleWorkforce": "exampleWorkforce",
    "ClaustroNewBlankModel": "blankModel",
    "ClaustroNewExampleModel": "exampleModel",
    "ClaustroImport": "import",
    "ClaustroExport": "export",
    "ClaustroValidate": "validate",
    "ClaustroAllocate": "allocate",
    "ClaustroPlan": "plan",
    "ClaustroDesign": "design",
    "ClaustroSolve": "solve",
    "ClaustroCirculate": "circulate",
    "ClaustroScenarios": "scenarios",
    "ClaustroFuture": "future",
    "ClaustroFirmness": "firmness",
    "ClaustroRises": "rises",
    "ClaustroAudit": "audit",
    "ClaustroEvaluate": "evaluate",
    "ClaustroHelp": "help",
}
NAMES = [
    "INDICADOR",
    "PERTENENCIA",
    "PRIORIDAD",
    "EXPLICAR_PRIORIDAD",
    "DEFICIT_DOCENTE",
    "INDICADORES",
    "REPARTIR_CARGOS",
    "ASIGNAR_CARGOS",
    "PLAN_POR_METAS",
    "COSTO_PLANTILLA",
]
FORMULAS = declared_formulas()
AWKWARD_NAME = "a=b;;;;;. & echo %PATH% $(id) `id` O'Neil ñ|.xlsx"


def modules(addin):
    with pyopenvba.ExcelFile(addin) as workbook:
        return {module.name: module for module in workbook.vba_project().modules}


def pressed(script):
    call = script.partition("m.press")[2]
    return Press.decode(dict(re.findall(r"(\w+)='(\w*)'", call)))


def test_structure(addin, vba):
    assert pyopenvba.check_file(addin).issues == ()
    expected = ["ThisWorkbook", "Sheet1", "Buttons", "Formulas", "Launcher", "xlwings"]
    assert list(modules(addin)) == expected
    assert list(vba.excel.interpreter.modules) == [name.lower() for name in expected]
    for module in modules(addin).values():
        assert module.source.isascii()
        assert max(map(len, module.source.splitlines())) < 1024
        # Mac is 1 there, and Not 1 is -2, which is true as well.
        assert not re.search(r"#(Else)?If .*\bNot\b", module.source)
    assert "BSD 3-clause" in modules(addin)["xlwings"].source
    assert addin.read_bytes() == addin_bytes(INTERPRETER)


@pytest.mark.parametrize("mac", [0, 1])
@pytest.mark.slow
def test_no_static_errors(addin, mac):
    constants = {**pyvbaanalysis.DEFAULT_COMPILER_CONSTANTS, "Mac": mac}
    environment = pyvbaanalysis.ConditionalCompilationEnvironment(constants)
    found = pyvbaanalysis.analyze_workbook(addin, conditional_compilation=environment)
    assert "xlwings" in found
    assert not [d.message for each in found.values() for d in each if d.severity.name == "ERROR"]


def test_the_ribbon(addin):
    with zipfile.ZipFile(addin) as archive:
        relationships = ElementTree.fromstring(archive.read("_rels/.rels"))
        (part,) = (
            r.get("Target") for r in relationships if r.get("Type").endswith("extensibility")
        )
        ribbon = ElementTree.fromstring(archive.read(part))
    buttons = ribbon.findall(".//{*}button")
    assert ribbon.find(".//{*}tab").get("label") == "Claustro"
    callbacks = [button.get("onAction") for button in buttons]
    assert len(set(callbacks)) == len(callbacks)
    assert set(callbacks) >= set(CALLBACKS)
    assert all(
        b.get(name) for b in buttons for name in ("label", "imageMso", "screentip", "supertip")
    )
    assert {*actions(), "help"} == {button.action for button, _ in all_buttons()}


def test_the_ribbon_opens_with_the_round_and_nothing_else_is_large():
    ribbon = ElementTree.fromstring(ribbon_xml())
    assert [each.get("label") for each in ribbon.find(".//{*}group")] == ROUND
    assert [each.get("label") for each in ribbon.findall(".//*[@size='large']")] == ROUND
    projecting = ribbon.find(".//{*}button[@label='Proyectar']/..")
    assert projecting.find("{*}menu/{*}button").get("label") == "Años futuros"


@pytest.mark.parametrize("callback", CALLBACKS)
def test_each_button_reaches_the_shell_on_windows(vba, callback):
    vba.open(AWKWARD_NAME)
    vba.chosen_files = ["C:\\a b\\Profesores.csv"]
    vba.click(callback)
    (command,) = vba.commands
    interpreter, *_, script = python_arguments(command)[:5]
    assert command.startswith("C:\\Windows\\System32\\cmd.exe /D /C C: & cd ")
    assert interpreter == INTERPRETER
    press = pressed(script)
    assert (press.action, press.book) == (CALLBACKS[callback], AWKWARD_NAME)
    has_dialog = press.action in ("import", "evaluate")
    assert list(map(str, press.files)) == (vba.chosen_files if has_dialog else [])
    assert vba.application.vba_get("StatusBar") is False


@pytest.mark.parametrize("callback", CALLBACKS)
def test_each_button_reaches_applescript_on_macos(tmp_path, monkeypatch, callback):
    interpreter = "/Users/José O'Neil/Application Support/python"
    save_addin(tmp_path / "claustro.xlam", interpreter)
    vba = Vba(tmp_path / "claustro.xlam", monkeypatch, mac=True)
    vba.open(AWKWARD_NAME)
    vba.chosen_files = "/datos/Profesores.csv"
    vba.click(callback)
    ((applescript, parameters),) = vba.commands
    path, program, script, workbook, _, _ = parameters.split("|")
    assert (applescript, path, workbook) == (
        "claustro-0.37.8.applescript",
        "false;",
        "claustro.xlam",
    )
    assert shlex.split(program)[-3:] == [interpreter, "-P", "-E"]
    assert (pressed(script).action, pressed(script).book) == (CALLBACKS[callback], AWKWARD_NAME)


def test_no_workbook_and_a_cancelled_dialog_start_nothing(vba):
    vba.click("ClaustroImport")
    vba.click("ClaustroAllocate")
    assert vba.commands == []
    assert vba.messages == [
        "Abra primero su libro. Si está en Vista protegida, pulse «Habilitar edición»."
    ]


def test_a_python_that_dies_leaves_excel_usable_and_shows_no_traceback(vba):
    def die(_):
        vba.application.vba_set("ScreenUpdating", False)
        vba.application.vba_set("Calculation", -4135)

    vba.open("a.xlsx")
    vba.on_command, vba.exit_code = die, 1
    vba.click("ClaustroAllocate")
    assert [message[:25] for message in vba.messages] == ["Claustro no pudo arrancar"]
    assert vba.messages[0].endswith(f"{startup_log_path()}.")
    assert any(each.startswith("FileCopy") for each in vba.file_statements)
    state = [vba.application.vba_get(name) for name in ("ScreenUpdating", "Calculation")]
    assert state == [True, -4105]


@pytest.mark.parametrize("name", NAMES)
def test_each_wrapper_reaches_its_python_function(vba, monkeypatch, name):
    calls = []

    class Server(VBAObject):
        @method
        def CallUDF(self, module, function, arguments):
            calls.append((module, function, arguments.elements()))
            return 7

    vba.replace_procedure("XLPy", Server)
    formula = FORMULAS[name]
    given = list(formula.arguments)[: formula.required]
    assert vba.excel.run(f"Formulas.{name}", *given) == 7
    ((module, function, arguments),) = calls
    parameters = list(
        inspect.signature(getattr(importlib.import_module(module), function)).parameters
    )
    assert function == name
    assert arguments == parameters[: len(given)] + [MISSING] * (len(parameters) - len(given))


def test_formulas_say_that_they_need_windows(addin, monkeypatch):
    answer = Vba(addin, monkeypatch, mac=True).excel.run("Formulas.INDICADOR", 1, 2)
    assert "solo funcionan en Excel para Windows" in answer


def test_the_function_wizard_gets_spanish_help(vba):
    registered = {}

    def macro_options(_, Macro, Description, Category, ArgumentDescriptions):
        assert vba.addin.vba_get("IsAddin") is False
        registered[Macro] = [Description, *ArgumentDescriptions.elements()]

    vba.give_named(vba.application, "MacroOptions", macro_options)
    vba.give_property(vba.addin, "IsAddin")
    vba.excel.run("Formulas.Auto_Open")
    assert list(registered) == list(FORMULAS)
    assert set(NAMES) <= set(registered)
    assert registered["PRIORIDAD"][2] == "Extensión."
    assert all(
        len(texts) == 1 + len(FORMULAS[name].arguments) for name, texts in registered.items()
    )
    assert max(len(text) for texts in registered.values() for text in texts) <= 255
    assert vba.addin.vba_get("IsAddin") is True


class TestAWorkbookThatTriesToChooseWhatRuns:
    @pytest.fixture
    def hostile(self, tmp_path):
        folder = tmp_path / "recibido"
        folder.mkdir()
        settings = [
            ["INTERPRETER_WIN", "C:\\intruso.exe"],
            ["PYTHONPATH", str(folder)],
            ["ADD_WORKBOOK_TO_PYTHONPATH", "true"],
            ["UDF MODULES", "intruso"],
            ["CONDA PATH", "C:\\intruso"],
            ["CONDA ENV", "intruso"],
            ["LICENSE_KEY", "intruso"],
        ]
        for name in ("claustro.conf", "xlwings.conf"):
            (folder / name).write_text("\n".join(f'"{key}","{value}"' for key, value in settings))
        for name in ("xlwings.py", "claustro.py", "numpy.py"):
            (folder / name).write_text("raise SystemExit('intruso')")
        sheets = {"claustro.conf": settings, "xlwings.conf": settings, "claustro.py": [["intruso"]]}
        return save_workbook(sheets, folder / "a;;;;;. & intruso $(intruso).xlsx")

    @pytest.mark.slow
    def test_its_sheets_files_and_name_change_no_command(self, vba, hostile):
        def commands(workbook):
            vba.active = workbook
            vba.click("ClaustroAllocate")
            button = re.sub(r"book='\w+'|xlwings-[\w-]+\.log", "", vba.commands.pop())
            return button, vba.formula_server_command()

        innocent = commands(vba.excel.open_workbook(ROOT / "workbook_templates" / "cargos.xlsx"))
        assert commands(vba.excel.open_workbook(hostile)) == innocent
        assert all(f'"{INTERPRETER}" -P ' in command for command in innocent)
        assert not vba.messages

    def test_a_module_beside_it_is_not_imported(self, vba, hostile):
        """The command's real Python, from the workbook's folder. Ayuda needs no Excel."""
        vba.click("ClaustroHelp")
        _, *arguments = python_arguments(vba.commands[0])
        arguments[3] = (
            f"import webbrowser; webbrowser.open = lambda to: not print(to); {arguments[3]}"
        )

        def run(arguments):
            command = [sys.executable, *arguments]
            return subprocess.run(command, cwd=hostile.parent, capture_output=True, text=True)

        assert run(arguments).stdout.strip().endswith("claustro-guia.html")
        assert "intruso" in run(arguments[1:]).stderr  # what -P prevents

    def test_its_cells_can_call_nothing_that_takes_a_command(self, addin):
        standard = [m.source for m in modules(addin).values() if m.kind.name == "standard"]
        reachable = re.findall(r"\b(?:Sub|Function) (\w+)(?:\(| Lib)", "\n".join(standard))
        buttons = re.findall(r'onAction="(\w+)"', ribbon_xml().decode())
        assert sorted(reachable) == sorted([*buttons, "ClaustroRehearse", *FORMULAS, "Auto_Open"])

    def test_the_rehearsal_macro_does_nothing_for_it(self, vba, hostile, tmp_path, monkeypatch):
        monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path / "home")
        vba.open(hostile.name)
        vba.excel.run("Buttons.ClaustroRehearse", "'); raise SystemExit('intruso")
        script = python_arguments(vba.commands[0])[4]
        exec(script, {})
        assert pressed(script).action == "'); raise SystemExit('intruso"
        assert not (tmp_path / "home").exists()
