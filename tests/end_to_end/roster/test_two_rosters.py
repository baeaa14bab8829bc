"""Transiciones from two rosters, as offices really keep them."""

import pytest

from tests.end_to_end.roster.helpers import errors, person, rates, roster, tables
from tests.support import case, edit, put, table, warned

# Of 20 assistants 16 stay, 3 rise and 1 is gone. Of 10 full professors 1 retires.
BY_HAND = {
    ("Asistente", "Asistente"): 16 / 20,
    ("Asistente", "Titular"): 3 / 20,
    ("Titular", "Titular"): 9 / 10,
}


@pytest.fixture
def earlier():
    people = [person(n, "Asistente" if n < 20 else "Titular") for n in range(30)]
    return roster(people, "2024-12-31")


@pytest.fixture
def today():
    people = [person(n, "Asistente" if n < 16 else "Titular") for n in range(29) if n != 19]
    people += [person(29, "Titular", "jubilado"), person(30, "Asistente", hired=2001)]
    return roster(people, "2025-12-31")


def without(sheets, *headers):
    rows = sheets["Profesores"]
    kept = [at for at, header in enumerate(rows[0]) if header not in headers]
    return sheets | {"Profesores": [[row[at] for at in kept] for row in rows]}


def test_a_year_apart_the_rates_are_the_shares(today, earlier):
    result = tables("personal", today, earlier)
    assert rates(result) == pytest.approx(BY_HAND)
    assert [(row["Categoría"], row["Actual"]) for row in result["Personal"]] == [
        ("Asistente", 17),
        ("Titular", 12),
    ]
    # Wilson's intervals of 16 and of 3 in 20, from SciPy's binomtest.
    stay, rise, _ = result["Transiciones"]
    assert (stay["Desde"], stay["Hasta"]) == pytest.approx((0.58398, 0.91934), abs=1e-5)
    assert (rise["Desde"], rise["Hasta"]) == pytest.approx((0.36042, 0.05237), abs=1e-5)
    counts = [
        (row["A"], row["Personas que había"], row["Terminaron allí"])
        for row in result["Estimación"]
    ]
    assert counts[2:] == [
        ("(deja la plantilla)", 20, 1),
        ("Titular", 10, 9),
        ("(deja la plantilla)", 10, 1),
    ]
    assert warned(result, "salen de solo 10 personas") == [("Profesores", "D22")]
    assert not warned(result, "salen de solo 20")


class TestCedulas:
    @pytest.mark.parametrize(
        "spelt",
        [
            lambda n: n,
            lambda n: f"v {n:,}".replace(",", "."),
            lambda n: f"V-00{n}",
            lambda n: f"{n}.0",
            lambda n: f"C.I. {n:,}",
        ],
    )
    def test_may_be_written_in_any_way(self, today, earlier, spelt):
        edit(earlier, "Profesores", "Cédula", lambda old: spelt(int(old[2:])))
        result = tables("personal", today, without(earlier, "Nombre", "Fecha de ingreso"))
        assert rates(result) == pytest.approx(BY_HAND)
        assert not warned(result, "cédula")

    def test_a_lost_letter_is_matched_and_another_letter_is_not(self, today, earlier):
        earlier = without(earlier, "Nombre", "Fecha de ingreso")
        put(today, "Profesores!B2", "E-10000000")
        assert rates(tables("personal", today, earlier))["Asistente", "Asistente"] == 15 / 20
        result = tables("personal", today, put(earlier, "Profesores!A2", 10_000_000))
        assert rates(result) == pytest.approx(BY_HAND)
        assert warned(result, "se toma como la misma persona") == [("Profesores", "A2")]

    @pytest.mark.parametrize("slip", ["V-10000090", "", "S/N"])
    def test_a_slip_is_matched_by_name_and_date(self, today, earlier, slip):
        result = tables("personal", put(today, "Profesores!B3", slip), earlier)
        assert rates(result) == pytest.approx(BY_HAND)
        assert warned(result, "se toma como la misma persona") == [("Profesores", "B3")]

    def test_one_who_had_none_is_left_out_and_is_no_departure(self, today, earlier):
        result = tables("personal", today, put(earlier, "Profesores!B2", "0"))
        assert rates(result)["Asistente", "Asistente"] == pytest.approx(15 / 19)
        assert warned(result, "queda fuera de la estimación") == [("Profesores", "B2")]

    def test_one_who_has_none_today_may_pass_for_a_departure(self, today, earlier):
        result = tables("personal", put(today, "Profesores!B2", ""), without(earlier, "Nombre"))
        assert warned(result, "cuenta como si se hubiera ido") == [("Profesores", "B2")]

    def test_a_repeated_row_counts_once(self, today, earlier):
        earlier["Profesores"].append(person(3, "ASISTENTE", identity="10.000.003"))
        result = tables("personal", today, earlier)
        assert rates(result) == pytest.approx(BY_HAND)
        assert warned(result, "se cuenta una sola vez") == [("Profesores", "B32")]

    @pytest.mark.parametrize(
        ("row", "column"),
        [
            (person(3, "Titular"), "Escalafón"),
            (person(3, "Asistente", "jubilado"), "Estado"),
            (person(77, "Asistente", identity="10000003"), "Nombre"),
        ],
    )
    def test_repeated_rows_that_disagree_are_an_error(self, today, earlier, row, column):
        earlier["Profesores"].append(row)
        (problem,) = errors("personal", today, earlier)
        assert (problem.file, problem.cell) == ("nómina anterior", "B32")
        assert problem.message == f"La cédula ya está en B5, con otro valor en «{column}»."

    def test_a_repeat_today_is_an_error_as_in_asignar(self, today, earlier):
        (problem,) = errors("personal", put(today, "Profesores!B3", "10000000"), earlier)
        assert (problem.file, problem.cell, problem.message) == (
            "",
            "B3",
            "La cédula ya está en B2.",
        )

    @pytest.mark.parametrize("which", [0, 1])
    @pytest.mark.parametrize(
        ("spoil", "cell", "remedy"),
        [
            (lambda sheets: without(sheets, "Cédula"), "G1", "Añádala con ese encabezado"),
            (lambda sheets: edit(sheets, "Profesores", "Cédula", lambda _: ""), "B2", "Llénela"),
        ],
    )
    def test_a_roster_with_none_gets_its_cell_and_remedy(
        self, today, earlier, which, spoil, cell, remedy
    ):
        rosters = [today, earlier]
        rosters[which] = spoil(rosters[which])
        (problem,) = errors("personal", *rosters)
        assert (problem.sheet, problem.cell, problem.column) == ("Profesores", cell, "Cédula")
        assert problem.file == ["", "nómina anterior"][which]
        assert "sin cédulas" in problem.message and problem.remedy.startswith(remedy)

    def test_those_that_excel_rounded_are_an_error(self, today, earlier):
        edit(earlier, "Profesores", "Cédula", lambda _: "1,0E+07")
        (problem,) = errors("personal", today, earlier)
        assert (problem.cell, problem.message) == (
            "B2",
            "Falta una cédula válida en 30 de 30 profesores.",
        )

    def test_row_numbers_are_doubted(self, today, earlier):
        for sheets in (today, earlier):
            for number, row in enumerate(sheets["Profesores"][1:], start=1):
                row[1] = number
        assert warned(tables("personal", today, earlier), "lleva otro nombre") == [
            ("Profesores", "B21")
        ]

    def test_nobody_in_common_is_an_error_and_few_is_a_doubt(self, today, earlier):
        earlier = edit(without(earlier, "Nombre"), "Profesores", "Cédula", lambda old: f"{old}9")
        assert "Ninguna cédula" in errors("personal", today, earlier)[0].message
        result = tables("personal", today, put(earlier, "Profesores!A2", "10000000"))
        assert warned(result, "De 30 profesores, 29 no están") == [("Profesores", "A3")]


class TestYearsApart:
    @pytest.mark.parametrize(
        ("change", "years"),
        [
            ({"Constantes": table("Parámetro,Valor\nFecha de corte,30/06/2024")}, 1.5),
            ({"Constantes": table("Parámetro,Valor\nAño,2023")}, 2),
            ({"Actividades": table("Departamento,Año\nFísica,2022\nFísica,2021")}, 3),
        ],
    )
    def test_come_from_the_workbooks_dates(self, today, earlier, change, years):
        result = tables("personal", today, {"Profesores": earlier["Profesores"], **change})
        assert rates(result)["Titular", "Titular"] == pytest.approx(0.9 ** (1 / years))

    def test_come_from_the_name_of_a_bare_list(self, today, earlier):
        bare = without(
            earlier, "Nombre", "Fecha de ingreso", "Dedicación", "Estado", "Departamento"
        )
        result = tables("personal", today, {"Nómina 2021": bare["Profesores"]})
        assert rates(result)["Asistente", "Asistente"] == pytest.approx(0.8 ** (1 / 4))
        assert warned(result, "no se sabe si ya lo era") == [("Nómina 2021", "A31")]

    @pytest.mark.parametrize(
        ("name", "months"),
        [
            ("Nómina enero 2024", 23),
            ("nomina_jun_2024", 18),
            ("Nómina 2024-03-31", 21),
            ("Nómina al 31.03.2024", 21),
            ("Nómina enero-junio 2024", 12),
            ("Nómina 2024-1", 12),
        ],
    )
    def test_count_the_month_if_the_name_has_one(self, today, earlier, name, months):
        result = tables("personal", today, {name: earlier["Profesores"]})
        assert rates(result)["Titular", "Titular"] == pytest.approx(0.9 ** (12 / months), abs=1e-4)

    def test_are_never_taken_to_be_one(self, today, earlier):
        del earlier["Constantes"]
        (problem,) = errors("personal", today, earlier)
        assert (problem.file, "--años" in problem.command_hint) == ("nómina anterior", True)
        result = tables("personal", today, earlier, years=2)
        assert rates(result)["Titular", "Titular"] == pytest.approx(0.9**0.5)

    @pytest.mark.parametrize(
        ("cut", "words"), [("2025-12-31", "medio año"), ("2026-12-31", "la más reciente")]
    )
    def test_the_same_or_a_later_date_is_an_error(self, today, earlier, cut, words):
        (problem,) = errors("personal", today, put(earlier, "Constantes!B2", cut))
        assert (problem.sheet, problem.cell, words in problem.message) == ("Constantes", "B2", True)

    @pytest.mark.parametrize("years", [0, -1, 2022, float("nan")])
    def test_an_absurd_number_is_an_error(self, today, earlier, years):
        assert errors("personal", today, earlier, years)[0].file == "--años"

    def test_swapped_or_equal_rosters_are_doubted(self, today, earlier):
        assert warned(tables("personal", earlier, today, years=1), "El último ingreso")
        assert warned(tables("personal", today, today, years=1), "parece la misma nómina")


class TestCategories:
    def test_a_blank_that_passes_for_a_move_is_told(self, today, earlier):
        result = tables("personal", put(today, "Profesores!D3", None), earlier)
        assert rates(result)["Asistente", "Sin escalafón"] == pytest.approx(1 / 20)
        assert warned(result, "Antes tenía escalafón") == [("Profesores", "D3")]

    def test_one_earlier_blank_is_told_in_the_singular(self, today, earlier):
        result = tables("personal", today, put(earlier, "Profesores!D3", None))
        assert warned(result, "de 1 persona, que no cuenta al") == [("Profesores", "D3")]

    def test_spellings_of_one_are_no_promotion(self, today, earlier):
        edit(earlier, "Profesores", "Escalafón", lambda rank: f"Prof. {rank.upper()}")
        assert rates(tables("personal", today, earlier)) == pytest.approx(BY_HAND)

    def test_a_new_one_is_left_to_fill_in_and_a_former_one_is_told(self, today, earlier):
        edit(
            earlier, "Profesores", "Escalafón", lambda rank: rank.replace("Titular", "Catedrático")
        )
        result = tables("personal", today, earlier)
        assert rates(result)["Titular", "Titular"] == "por completar"
        assert warned(result, "Hoy nadie es «Catedrático»") == [("Profesores", "D22")]
        today["Equivalencias"] = table(
            "Tipo,Su nombre,Equivale a,Columna\nvalor,Catedrático,Titular,Escalafón"
        )
        assert rates(tables("personal", today, earlier)) == pytest.approx(BY_HAND)

    def test_an_earlier_roster_without_them_is_an_error(self, today, earlier):
        (problem,) = errors("personal", today, without(earlier, "Escalafón"))
        assert (problem.cell, problem.column, problem.file) == (
            "G1",
            "Escalafón",
            "nómina anterior",
        )


class TestTheEarlierFile:
    def test_faults_in_what_is_not_used_do_not_matter(self, today, earlier):
        put(put(earlier, "Profesores!C2", "ayer"), "Profesores!E3", "a ratos")
        assert rates(tables("personal", today, earlier)) == pytest.approx(BY_HAND)
        assert errors("personal", today, put(earlier, "Profesores!F4", "de viaje"))[0].cell == "F4"

    def test_another_facultys_people_are_no_departures(self, today, earlier):
        earlier["Profesores"] += [person(n, "Titular", department="Derecho") for n in range(50, 60)]
        result = tables("personal", today, earlier)
        assert rates(result) == pytest.approx(BY_HAND)
        assert warned(result, "Ni «Derecho» ni sus 10 profesores") == [("Profesores", "G32")]

    def test_two_lists_in_one_workbook_are_not_guessed_between(self, today, earlier):
        lists = {"2023": earlier["Profesores"], "2024": earlier["Profesores"]}
        assert "«2023» y «2024»" in errors("personal", today, lists)[0].message

    def test_a_file_without_people_is_an_error(self, today):
        assert (
            "No se encuentra la lista" in errors("personal", today, case("indicadores"))[0].message
        )

    def test_a_sheet_that_lists_nobody_is_told_of(self, today, earlier):
        sheets = {"Nómina 2024": earlier["Profesores"], "Otros": table("Ficha,Nivel\n7,Titular")}
        assert warned(tables("personal", today, sheets), "No se usa") == [("Otros", "")]
