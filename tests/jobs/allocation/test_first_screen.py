"""What Resultados and Cargos show on their sheets, beyond their tables in JSON."""

from claustro.jobs.allocation.job import allocate
from claustro.reports.layout import lay_out
from claustro.reports.page import SCREEN_WIDTH
from claustro.reports.result_table import CHANGED
from tests.support import BY_TURNS, case, sources


def test_resultados_shows_the_posts_and_where_they_run_out():
    results, _, posts, *_ = allocate(sources(case("ronda")), BY_TURNS).results
    page = lay_out(results, "Origen.")
    header, *rows = page.values()[3 : 4 + len(results.rows)]
    paper = ["Departamento", "I1", "I2", "I3", "I4", "R", "Prioridad", "Sugeridos", "Asignados"]
    assert header == [*paper, "Cargos enteros"]
    assert [field.name for field in results.fields] == paper
    approved = [row[posts.index("Equivalente")] for row in posts.rows]
    assert [row[9] for row in rows] == approved

    last = max(row for row, amount in enumerate(approved) if amount)
    assert {row for (row, _), fill in results.fills.items() if fill == CHANGED} == {last}
    assert results.lead.startswith(f"Se dan {sum(approved):.0f} cargos: ")
    assert f"Llegan hasta «{rows[last][0]}»" in results.lead
    assert page.chart.column == 10 and sum(page.widths) + 35 <= SCREEN_WIDTH
    assert [field.name for field in posts.fields if field.hidden] == ["MT", "TCV"]
