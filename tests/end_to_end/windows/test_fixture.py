"""The other tests prove nothing unless this Windows is what they take it for."""

import json

from tests.support import ROOT

HOME = "C:\\users\\José O'Neil (año 1)\\"


def evaluate(wine, modules, expression, **options):
    code = f"import json, {modules}; print(json.dumps({expression}))"
    finished = wine.python("-c", code, **options)
    assert finished.status == 0, finished
    return json.loads(finished.stdout)


def test_it_is_windows_and_the_users_folders_are_awkward(wine):
    expression = "[sys.platform, claustro.__file__, tempfile.gettempdir(), os.environ['APPDATA']]"
    platform, *paths = evaluate(wine, "claustro, os, sys, tempfile", expression)
    assert platform == "win32"
    assert [path[: len(HOME)] for path in paths] == [HOME] * 3


def test_the_working_tree_is_what_is_installed(wine):
    def sources(package):
        return {path.relative_to(package): path.read_bytes() for path in package.rglob("*.py")}

    installed = sources(wine.environment / "Lib/site-packages/claustro")
    assert installed.items() >= sources(ROOT / "src/claustro").items()


def test_the_formulas_library_is_where_the_vba_looks(wine):
    assert len(list(wine.python_exe.parent.parent.glob("xlwings64-*.dll"))) == 1


def test_a_program_gets_its_folder_and_variables_and_the_tests_package(wine, folder):
    expression = "[os.getcwd(), os.environ['APPDATA'], tests.support.CASES.name]"
    options = {"cwd": folder, "env": {"APPDATA": folder}, "with_tests": True}
    found = evaluate(wine, "os, tests.support", expression, **options)
    assert found == [wine.path(folder), wine.path(folder), "cases"]


def test_a_background_programs_window_is_seen_by_another_until_it_ends(wine):
    owner = (
        "import time, win32gui;"
        "win32gui.CreateWindow('STATIC', 'Libro1', 0, 0, 0, 9, 9, 0, 0, 0, None);"
        "print('ready', flush=True); time.sleep(600)"
    )
    search = "ctypes.windll.user32.FindWindowW(None, 'Libro1')"
    with wine.start([wine.python_exe, "-c", owner]) as process:
        process.wait_for("ready")
        assert evaluate(wine, "ctypes", search) != 0
    assert evaluate(wine, "ctypes", search) == 0


def test_it_has_one_service_manager(wine):
    """With two, the service through which COM finds Excel starts only by luck."""
    assert wine.run(["tasklist.exe"]).stdout.split().count("services.exe") == 1


def test_cmd_obeys_conditional_operators_and_returns_the_status(wine):
    finished = wine.cmd("cmd /c exit 1 && echo no || echo yes& exit 7")
    assert (finished.status, finished.stdout.split()) == (7, ["yes"])
