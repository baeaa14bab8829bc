"""What a table can ask of its sheet: a filter, a chart beside it, quiet zeros and more."""

import io
from dataclasses import replace

import openpyxl

from claustro.files.writers.report_file import pages_bytes, save_report
from claustro.reports.layout import lay_out
from claustro.reports.report import Report, as_records
from claustro.reports.result_table import Chart, Field, ResultTable
from claustro.reports.styles import NAVY

FIELDS = [Field("Nombre"), Field("A", 0), Field("B", 2)]
TABLE = ResultTable("Horas", "Título", FIELDS, [(f"x{n}", n, 0) for n in range(30)], lead="Van 30.")
CHART = Chart("Horas", ["Nombre"], ["A", "B"], "Horas", beside=True)


def drawn(table):
    return openpyxl.load_workbook(io.BytesIO(pages_bytes([lay_out(table, "Origen.")]))).active


def test_a_report_has_the_filter_and_the_file_that_hosts_copy_does_not(tmp_path):
    table = replace(TABLE, has_filter=True)
    save_report(Report("Informe", [table], []), "datos", tmp_path / "informe.xlsx")
    assert openpyxl.load_workbook(tmp_path / "informe.xlsx")["Horas"].auto_filter.ref == "A4:C34"
    assert drawn(table).auto_filter.ref is None


def test_a_chart_stands_beside_unless_the_table_is_wide_and_short():
    (chart,) = drawn(replace(TABLE, chart=CHART))._charts
    assert (chart.anchor._from.col, chart.anchor._from.row) == (3, 4)
    wide = [Field("Nombre", width=140), *FIELDS[1:]]
    (chart,) = drawn(replace(TABLE, chart=CHART, fields=wide, rows=TABLE.rows[:3]))._charts
    assert chart.anchor._from.col == 0 and chart.anchor._from.row > 6


def test_only_the_emphasis_is_dark():
    page = lay_out(replace(TABLE, chart=replace(CHART, as_lines=True, emphasis="B")), "Origen.")
    assert [colour == NAVY for colour in page.chart.colours] == [False, True]


def test_a_quiet_zero_and_a_caption_leave_the_cells_values_alone():
    fields = [*FIELDS[:2], Field("B", 2, caption="Faltan")]
    sheet = drawn(replace(TABLE, fields=fields, quiet_zeros=True))
    assert (sheet["C5"].value, sheet["C5"].number_format) == (0, '0.00;-0.00;"–"')
    assert (sheet["C4"].value, sheet["C4"].number_format) == ("B", '@" Faltan"')


def test_json_has_hidden_columns_and_not_those_of_the_sheet_alone():
    more = ResultTable("", "", [Field("C", 0)], [(7,)] * 30)
    table = replace(TABLE, fields=[*FIELDS[:2], Field("B", 2, hidden=True)], sheet_only=more)
    sheet = drawn(table)
    assert sheet.column_dimensions["C"].hidden and sheet["D5"].value == 7
    assert as_records(table)[0] == {"Nombre": "x0", "A": 0, "B": 0}


def test_a_lead_stops_at_the_edge_of_the_screen():
    sheet = drawn(replace(TABLE, fields=[replace(field, width=70) for field in FIELDS]))
    assert "A3:B3" in sheet.merged_cells
