"""The docs' links lead somewhere, the guide names real buttons, and its tutorial is true."""

import re
from itertools import pairwise
from urllib.parse import unquote

import openpyxl
import pytest

import claustro
from claustro import jobs
from claustro.buttons import catalogue, layout
from claustro.buttons.help_page import help_html, pages
from claustro.files.writers.template_file import save_template
from tests.support import ROOT, by_department

DOCS = ROOT / "docs"
GUIDE = [DOCS / "guia.md", *sorted((DOCS / "guia").glob("*.md"))]


def text_of(path):
    return " ".join(path.read_text(encoding="utf-8").split())


def anchors_of(path):
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in [ROOT / "README.md", *DOCS.rglob("*.md")]:
        for address in re.findall(r"\]\((?!https?:)([^) ]+)\)", text_of(page)):
            file, _, anchor = unquote(address).partition("#")
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors_of(target)):
                broken.append((page.name, address))
    assert broken == []


def test_every_picture_is_shown():
    shown = " ".join(text_of(page) for page in [ROOT / "README.md", *DOCS.rglob("*.md")])
    assert [each.name for each in (DOCS / "images").iterdir() if each.name not in shown] == []


def test_ayuda_holds_every_page_and_no_link_leaves_it():
    assert sorted(DOCS / page for page in pages()) == sorted([*GUIDE, DOCS / "hojas.md"])
    html = help_html()
    links = set(re.findall(r'href="(?!https?:)([^"]*)"', html))
    assert links - {f"#{each}" for each in re.findall(r' id="([^"]*)"', html)} == set()
    assert all(each.startswith("data:") for each in re.findall(r'src="([^"]*)"', html))


def test_the_guide_explains_every_button():
    guide = " ".join(map(text_of, GUIDE))
    labels = [each.button.label for each in catalogue.calculations()]
    labels += [catalogue.IMPORT.label, catalogue.EXPORT.label, catalogue.VALIDATE.label]
    assert [label for label in labels if label not in guide] == []


def test_each_menu_that_the_guide_names_holds_that_button():
    steps = {step for path in layout.paths().values() for step in pairwise(path)}
    menus = "|".join({menu for menu, _ in steps})
    guide = " ".join(" ".join(map(text_of, GUIDE)).split())
    named = re.findall(rf"({menus}) > (?=([^*|]+))", guide)
    assert len(named) > 5
    for menu, rest in named:
        assert any(menu == own and rest.startswith(label) for own, label in steps), (menu, rest)


def test_the_tutorial_gives_the_figures_that_it_promises(tmp_path):
    tutorial = text_of(DOCS / "guia.md")
    path = tmp_path / "cargos.xlsx"
    save_template(jobs.template("cargos", with_example=True), path)
    first = claustro.allocate(path)
    second = claustro.allocate(path, overrides={"Cargos disponibles": 30})
    shares = by_department(first)

    def posts(department):
        return [by_department(each, "Cargos")[department]["DE"] for each in (first, second)]

    deficit, priority, assigned = (
        f"{shares['Computación'][name]:.2f}".replace(".", ",")
        for name in ("R", "Prioridad", "Asignados")
    )
    assert f"Le toca el {priority} % de {deficit}, que es {assigned}." in tutorial
    assert f"eso son {posts('Computación')[0]} cargos enteros" in tutorial
    assert "mejorar puede costar cargos" in first["Avisos"][0]["Aviso"]
    turn = next(row["Turno"] for row in first["Turnos"] if row["Departamento"] == "Cálculo")
    place = list(shares).index("Cálculo") + 1
    assert f"en el puesto {place}, y su primer turno es el {turn}." in tutorial
    moves = [*posts("Ingeniería Ambiental"), *posts("Física")]
    assert "pasa de {} a {}, y Física, de {} a {}".format(*moves) in tutorial

    workbook = openpyxl.load_workbook(path)
    assert f"el código {workbook['Inscritos']['A2'].value} de la celda A2 por CAL999" in tutorial
    workbook["Inscritos"]["A2"] = "CAL999"
    workbook.save(path)
    with pytest.raises(claustro.InputError, match="celda A2"):
        claustro.allocate(path)
