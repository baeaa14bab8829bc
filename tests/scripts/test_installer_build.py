"""What goes into Instalar-Claustro.exe, and its steps in Python. Wine runs it whole."""

import hashlib
import io
import zipfile

import pytest

from claustro.cli import entry
from scripts.installer import notices, pins
from scripts.installer.payload import claustro_setup
from scripts.installer.pins import Pin
from scripts.windows import embeddable


def test_the_pins_agree_with_pyproject():
    assert list(pins.disagreements(pins.read(), pins.declared())) == [], "make installer-pins"


@pytest.mark.parametrize(
    ("dependencies", "expected"),
    [
        (["Rich>=13", "appscript; sys_platform == 'darwin'"], []),
        (["rich>=14"], ["rich is pinned at 13.7, outside >=14"]),
        (["rich", "scipy"], ["scipy is a dependency, and is not pinned as one"]),
        (["rich", "mdurl"], ["mdurl is a dependency, and is not pinned as one"]),
        ([], ["rich is pinned as a dependency, and is not one"]),
    ],
)
def test_each_way_to_disagree(dependencies, expected):
    pinned = {"rich": Pin("13.7", ["claustro"]), "mdurl": Pin("0.1", ["rich"])}
    assert list(pins.disagreements(pinned, dependencies)) == expected


@pytest.fixture
def python_zip(tmp_path):
    path = tmp_path / "embed.zip"
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("python.exe", "program")
    return path


@pytest.fixture
def serve(monkeypatch):
    """Stand in for python.org."""

    def serve(content):
        monkeypatch.setattr("urllib.request.urlopen", lambda url, timeout: io.BytesIO(content))

    serve(b"")
    return serve


def test_a_python_with_another_hash_is_refused_from_a_file_or_the_network(
    tmp_path, python_zip, serve
):
    serve(python_zip.read_bytes())
    for local_copy in (python_zip, None):
        with pytest.raises(SystemExit, match=f"and not {embeddable.OFFICIAL_SHA256}"):
            embeddable.official(tmp_path, local_copy)


def test_a_bad_download_is_not_kept(tmp_path, python_zip, serve, monkeypatch):
    content = python_zip.read_bytes()
    monkeypatch.setattr(embeddable, "OFFICIAL_SHA256", hashlib.sha256(content).hexdigest())
    serve(content[:-1])
    with pytest.raises(SystemExit):
        embeddable.official(tmp_path, None)
    assert embeddable.official(tmp_path, python_zip) == python_zip
    serve(content)
    embeddable.unpack(embeddable.official(tmp_path, None), tmp_path)
    assert (tmp_path / "python.exe").read_text() == "program"


def test_a_package_without_a_licence_stops_the_build(tmp_path):
    (tmp_path / "LICENSE.txt").write_text("Python's terms")
    record = tmp_path / "bare-1.0.dist-info"
    record.mkdir()
    (record / "METADATA").write_text("Name: bare\nVersion: 1.0\n")
    (record / "RECORD").write_text("licenses.py,,\n")
    (tmp_path / "licenses.py").touch()
    with pytest.raises(SystemExit, match=r"bare 1\.0 comes with no licence"):
        notices.write(tmp_path, tmp_path)


@pytest.mark.parametrize(
    ("step", "has_extension", "commands", "status"),
    [
        ("renew-libreoffice", False, [], 0),
        ("renew-libreoffice", True, [("calc", "instalar")], 2),
        ("remove-libreoffice", False, [("calc", "desinstalar")], 0),
        ("remove-libreoffice", True, [("calc", "desinstalar")], 2),
    ],
)
def test_libreoffices_refusal_matters_only_if_it_has_the_extension(
    tmp_path, monkeypatch, step, has_extension, commands, status
):
    asked = []

    def refuse(arguments):
        asked.append(arguments)
        entry.say("Cierre LibreOffice.", error=True)
        return 2

    monkeypatch.setattr(entry, "run", refuse)
    monkeypatch.setenv("APPDATA", str(tmp_path))
    if has_extension:
        unpacked = "LibreOffice/4/user/uno_packages/cache/uno_packages/lu1.tmp_/claustro.oxt"
        (tmp_path / unpacked).mkdir(parents=True)
    message = tmp_path / "message.txt"
    assert (claustro_setup.main([step, str(message)]), asked) == (status, commands)
    assert message.exists() == has_extension
    if has_extension:
        assert message.read_text(encoding="utf-16-le") == "Cierre LibreOffice."
