"""The Dictamen, read back with python-docx. Every person in these tests is fictional."""

import io
import json
import re
import subprocess
import sys
import zipfile

import docx
import openpyxl
import pytest

from claustro import FileError, allocate
from claustro.cli.entry import run as command
from tests.support import BY_TURNS, CASES, ROOT, case, convert, edit, needs_office, put, save_csv

SCHOOL = CASES / "escuela"
EXAMPLE = ROOT / "workbook_templates" / "cargos.xlsx"


def written(sheets, folder, **options):
    allocate(save_csv(sheets, folder / "datos"), document=folder / "d.docx", **options)
    return folder / "d.docx"


def of_priorities(folder, available, *departments, **options):
    """Return the Dictamen of departments given as name, priority and deficit."""
    sheets = {"Indicadores": [["Departamento", "Prioridad", "R"], *departments]}
    return written(sheets, folder, overrides={"Cargos disponibles": available}, **options)


def text_of(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def tables_of(path):
    return [[[c.text for c in row.cells] for row in t.rows] for t in docx.Document(path).tables]


def everything_in(content):
    """Return the text of every part of a file, those of the chart's workbook too."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return "\n".join(
        everything_in(part) if name.endswith(".xlsx") else part.decode()
        for name, part in parts.items()
    )


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dictamen")
    allocate(SCHOOL, document=folder / "d.docx", output=folder / "informe.xlsx")
    return folder / "d.docx"


def test_it_has_every_part_in_order_and_a_page_for_each_department_at_stake(school):
    paragraphs = docx.Document(school).paragraphs
    assert [each.text for each in paragraphs if each.style.name == "Heading 2"][:5] == [
        "Propuesta",
        "Reparto por departamento",
        "Casos ajustados",
        "Avisos sobre los datos",
        "Constancia y firmas",
    ]
    assert [each.text for each in paragraphs if each.style.name == "Heading 1"] == [
        "Anexo: método y lo que se reconstruye",
        "Anexo: Computación",  # Control lacks nobody
        "Anexo: Investigación de Operaciones",
    ]
    assert "eso no los valida" in text_of(school)
    assert ["Elaborado por", "Secretaría del consejo", "Decanato"] in [
        each[0] for each in tables_of(school)
    ]


def test_its_table_is_tabla_4_and_its_fingerprint_is_the_reports(school):
    header, *_, computing, total = tables_of(school)[1]
    assert header[1:] == ["I1", "I2", "I3", "I4", "R", "Prioridad", "Sugeridos", "Asignados"]
    # I1 = 100·6.14/10, I3 = 100·16.53/20; for the rest, see `assert_is_the_school`.
    assert computing[:6] == ["Computación", "61,40", "0,00", "82,65", "28,57", "12,10"]
    assert (total[0], total[5], total[8]) == ("Total", "18,33", "4,00")
    stamp = openpyxl.load_workbook(school.with_name("informe.xlsx"))["Resultados"]["A2"].value
    code = re.search(r"Huella de los datos: [\w-]+", stamp)[0]
    assert code in text_of(school)
    assert code in docx.Document(school).sections[0].footer.paragraphs[0].text


def test_the_chart_is_native_and_holds_its_data(tmp_path):
    path = of_priorities(tmp_path, 3, ["007", 80, 5], ["010", 50, 2])
    related = docx.Document(path).part.related_parts.values()
    (chart,) = (part for part in related if part.content_type.endswith("chart+xml"))
    xml = chart.blob.decode()
    data = chart.related_parts[re.search(r'externalData r:id="(\w+)"', xml)[1]]
    sheet = openpyxl.load_workbook(io.BytesIO(data.blob))["Resultados"]
    drawn = re.findall(r"<c:val><c:numRef><c:f>Resultados!(.*?)<", xml)
    # R; 80 % of 5 and 50 % of 2; and the 3 positions, all to the first.
    assert [[cell.value for (cell,) in sheet[each]] for each in drawn] == [[5, 2], [4, 1], [3, 0]]
    assert re.search(r"<c:cat><c:strRef>.*?<c:v>007</c:v>", xml)
    assert xml.count('<c:delete val="0"/>') == xml.count('<c:majorTickMark val="none"/>') == 2


THREE = (["Álgebra", 80, 5], ["Botánica", 79, 2], ["Cálculo", 20, 10])  # 4, 1.58 and 2 suggested


@pytest.mark.parametrize(
    ("available", "departments", "sentences"),
    [
        (
            4.5,
            THREE,
            [
                "convocar 5 cargos (4 a dedicación exclusiva y 1 a medio tiempo) en 2 de los 3",
                "Faltan en total 17,00 profesores, y las prioridades justifican 7,58",
                "quedan 3,08 sin cubrir",
                "Álgebra (80,00) aventaja a Botánica (79,00) en 1,00 puntos de prioridad. Recibe "
                "sus 4,00 cargos sugeridos; Botánica, 0,50 de sus 1,58.",
                "más profesores que a Cálculo (10,00), y queda sin cargos",
            ],
        ),
        (5.58, THREE, ["pasan de 2 puntos", "en 59,00 puntos", "Cálculo, nada de sus 2,00"]),
        (4.1, THREE, ["4 cargos a dedicación exclusiva en Álgebra", "un cargo en Botánica (0,10)"]),
        (10, THREE, ["en los 3 departamentos", "sobran 2,42", "recibe todo lo que se le sugiere"]),
        (0, THREE, ["No se propone convocar ningún cargo", "No hay cargos para repartir"]),
        (3, [["Álgebra", 80, 0]], ["A ningún departamento le faltan profesores"]),
        (
            0.5,
            [["Álgebra", 50, 2], ["Botánica", 50, 2]],
            [
                "Álgebra (0,25) y Botánica (0,25) tienen igual prioridad",
                "debe resolverlo el consejo",
            ],
        ),
    ],
)
def test_the_proposal_and_the_close_calls(tmp_path, available, departments, sentences):
    """The figures are worked by hand from priority · R / 100."""
    text = text_of(of_priorities(tmp_path, available, *departments))
    assert [sentence for sentence in sentences if sentence not in text] == []
    assert "sin aplicar reglas" in text and "Reconstrucción" not in text


def test_it_opens_with_what_is_voted(tmp_path):
    """The posts are those of cases/ronda with its agreements, at 1.78 each."""
    sheets = case("ronda") | {"Acuerdos": case("ronda-acuerdos")["Acuerdos"]}
    letterhead = {"Institución": "Facultad de Ingeniería", "Firmantes": "Decana; A; B ;C"}
    path = written(sheets, tmp_path, overrides=letterhead)
    posts, agreements, waiting, shares, *others = tables_of(path)
    assert posts == [
        ["Departamento", "DE", "Sin acuerdos", "Costo anual"],
        ["Computación", "3", "5", "5,34"],
        ["Estructuras", "3", "2", "5,34"],
        ["Control", "1", "1", "1,78"],
        ["Física", "0", "2", "0"],
        ["Cálculo", "3", "0", "5,34"],
        ["Total", "10", "10", "17,80"],
    ]
    assert ["Civil (escuela)", "al menos 3", "Compromiso de acreditación"] in agreements
    assert waiting[1] == ["11", "Física"] and shares[0][1] == "I1"
    assert others[:2] == [[["Decana", "A", "B"]], [["C"]]]
    text = text_of(path)
    assert "Facultad de Ingeniería. Sesión" in text and "El costo anual es 17,80." in text
    assert re.findall(r"(\d+) (?:de los 6 )?departamentos", text) == ["4"]
    assert "ceden «Computación» (2) y «Física» (2)" in text
    assert text.index("Claustro reconstruye") < text.index("Constancia") < text.index("Anexo: mé")


def test_a_policy_of_the_facultys_own_is_not_called_a_reconstruction(tmp_path):
    sheets = case("ronda", "sistema")
    assert sheets["Reglas"][1][4] != "Media"
    text = text_of(written(put(sheets, "Reglas!E2", "Media"), tmp_path))
    assert "Claustro reconstruye" not in text and "eso no los valida" not in text


@pytest.mark.parametrize(
    ("departments", "constants", "sentence"),
    [
        (THREE, {}, "Por poco. El último turno que se otorga es de Álgebra, y Botánica espera"),
        (THREE[::2], {}, "El corte. El último turno que se otorga es de Álgebra, y Cálculo espera"),
        # Álgebra's third turn has 4/2.5, and Cálculo's second 2/1.5.
        (THREE[::2], {"Reparto": "proporcional"}, "Decide el cociente: 1,600 contra 1,333."),
        ([["A", 50, 4], ["B", 50, 4]], {"Cargos disponibles": 3}, "debe resolverlo el consejo"),
    ],
)
def test_the_cut_of_the_turns(tmp_path, departments, constants, sentence):
    sheets = {"Indicadores": [["Departamento", "Prioridad", "R"], *departments]}
    overrides = BY_TURNS | {"Cargos disponibles": 4} | constants
    assert sentence in text_of(written(sheets, tmp_path, overrides=overrides))


def test_a_professor_may_sign_it_but_is_in_no_reason_and_in_no_report_without_names(tmp_path):
    sheets = put(case("escuela"), "Profesores!A2", "Zoraida Quiñones")
    sheets["Acuerdos"] = [["Departamento", "Mínimo", "Motivo"], ["Control", 1, "Zoraida Quiñones"]]
    overrides = BY_TURNS | {"Firmantes": "Zoraida Quiñones", "Datos personales": "no"}
    path = written(sheets, tmp_path, overrides=overrides, output=tmp_path / "informe.xlsx")
    assert [["Zoraida Quiñones"]] in tables_of(path)
    assert everything_in(path.read_bytes()).count("Zoraida") == 1
    assert "Zoraida" not in everything_in((tmp_path / "informe.xlsx").read_bytes())


def test_many_indicators_of_any_name_get_tables_of_their_own(tmp_path):
    names = [f"Publicaciones {letter}" for letter in "ABCDEF"]
    sheets = {
        "Criterios": [["Indicador", "Sentido"], *([name, "más"] for name in names)],
        "Indicadores": [
            ["Departamento", *names, "R", "Prioridad"],
            ["Álgebra", *range(6), 5, 80],
            ["Botánica", *range(10, 16), 2, 50],
        ],
    }
    path = written(sheets, tmp_path, overrides={"Cargos disponibles": 3})
    _, shares, first, second, *_ = tables_of(path)
    assert shares[0] == ["Departamento", "R", "Prioridad", "Sugeridos", "Asignados"]
    assert first[0][1:] + second[0][1:] == names
    assert second[1] == ["Álgebra", "4,00", "5,00"]


def test_firmness_is_told_where_it_was_asked_for(tmp_path):
    """R moves by up to 10 %, so the first's 4 leave something for the second half of the time."""
    text = text_of(of_priorities(tmp_path, 4, *THREE[:2], analyses=["firmeza"]))
    assert re.search(r"una parte de las veces: Botánica \((4[5-9]|5[0-5]) %\)", text)


def test_a_doubt_comes_before_the_proposal_and_on_each_departments_page(tmp_path):
    sheets = edit(case("escuela"), "Materias", "HCT", lambda hours: 16 * float(hours or 0))
    text = text_of(written(sheets, tmp_path))
    assert text.index("ATENCIÓN") < text.index("Propuesta")
    assert text.count("ATENCIÓN") == 1 + 3  # with those hours, Control lacks professors too


@pytest.mark.parametrize("with_names", ["sí", "no"])
def test_no_professor_is_named_anywhere(tmp_path, with_names):
    sheets = case("escuela")
    people = sheets["Profesores"]
    put(sheets, "Profesores!A2", "Zoraida Quiñones")
    put(sheets, "Profesores!B2", "")
    people.append(list(people[1]))  # a namesake, whose warning holds the name
    people.append(["Elaborado por Wenceslao Ybarra"] + [""] * (len(people[0]) - 1))
    for row in people:
        row.append("Visto por Xiomara Kessler" if row is people[0] else "")
    area = people[1][people[0].index("Área")]
    for name in ("Profesores", "Materias"):
        edit(sheets, name, "Área", lambda _: "de QUINONES, Zoraida", lambda r: r["Área"] == area)
    path = written(sheets, tmp_path, overrides={"Datos personales": with_names})
    assert "mismo nombre" in text_of(path) and "de [nombre omitido]" in text_of(path)
    content = everything_in(path.read_bytes())
    assert re.findall(r"(?i)zoraida|qui.ones|wenceslao|ybarra|kessler|Docente \d", content) == []


def test_users_text_stays_text(tmp_path):
    names = ["=1+1", "{ PAGE }", "</w:t><w:br/>", "a & b", "http://a.example", r"\1 \g<0>", "李"]
    path = of_priorities(tmp_path, 3, *([name, 90 - at, 1] for at, name in enumerate(names)))
    assert [row[0] for row in tables_of(path)[1][1:-1]] == names
    assert all(f"Anexo: {name}" in text_of(path) for name in names)
    body = docx.Document(path).element.body
    assert body.xpath("//w:fldSimple | //w:instrText | //w:hyperlink | //w:br") == []
    assert "<f>" not in everything_in(path.read_bytes())


def test_only_an_untouched_dictamen_is_replaced(tmp_path):
    path = of_priorities(tmp_path, 1, *THREE)
    assert "sobran 2,42" in text_of(of_priorities(tmp_path, 10, *THREE))
    edited = docx.Document(path)
    edited.add_paragraph("Voto salvado.")
    edited.save(path)
    with pytest.raises(FileError, match="no se reemplaza"):
        of_priorities(tmp_path, 1, *THREE, output=tmp_path / "informe.xlsx")
    assert text_of(path).endswith("Voto salvado.")
    assert not (tmp_path / "informe.xlsx").exists()


@pytest.mark.parametrize(("name", "words"), [("no/d.docx", "no existe"), ("d.doc", "terminar en")])
def test_impossible_destinations(tmp_path, name, words):
    with pytest.raises(FileError, match=words):
        allocate(SCHOOL, document=tmp_path / name)


def test_the_command_writes_it_and_keeps_its_json_clean(tmp_path, capsys):
    assert command(["asignar", str(SCHOOL), "--json", "--dictamen", str(tmp_path / "d.docx")]) == 0
    output = capsys.readouterr()
    assert "Resultados" in json.loads(output.out) and "d.docx" in output.err
    assert [path.name for path in tmp_path.iterdir()] == ["d.docx"]


def test_nothing_else_imports_it(tmp_path):
    script = (
        "import sys, claustro, claustro.buttons.actions, claustro.cli;"
        "claustro.allocate(sys.argv[1], output=sys.argv[2]); print(*sys.modules)"
    )
    arguments = [sys.executable, "-c", script, SCHOOL, tmp_path / "informe.xlsx"]
    modules = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout.split()
    assert not {"docx", "lxml", "claustro.jobs.allocation.dictamen"}.intersection(modules)


@pytest.mark.slow
@needs_office
def test_the_example_takes_up_to_three_pages_before_its_annexes(tmp_path):
    """The annexes are the method, and the 16 departments that lack someone. Fonts vary."""
    allocate(EXAMPLE, document=tmp_path / "d.docx")
    convert([tmp_path / "d.docx"], "pdf", tmp_path / "pdf")
    pages = len(re.findall(rb"/Type ?/Page\b", (tmp_path / "pdf/d.pdf").read_bytes()))
    assert pages - (1 + 16) in (2, 3)
