"""How many calls Asignar cargos makes to Excel, since each one is waiting time."""

import pytest

from claustro.buttons import computing
from tests.excel.helpers import ALLOCATE, VALIDATE, by_turns

MOST_IN_ALL, MOST_TO_WRITE = 1000, 431


@pytest.mark.slow
def test_the_example_takes_few_on_a_first_click_and_on_a_repeat(excel, example, monkeypatch):
    """Writing is all that follows the calculation, looking for earlier results included."""
    deliver, before_writing = computing.deliver, []

    def counted_delivery(*arguments):
        before_writing.append(len(excel.model.calls))
        return deliver(*arguments)

    monkeypatch.setattr(computing, "deliver", counted_delivery)
    for _ in range(2):
        excel.click(ALLOCATE)
        assert (len(excel.books), example.active_name) == (1, "Resultados")
        assert sum(example["Resultados!I5:I24"]) == pytest.approx(example["Constantes!B2"])
        in_all = len(excel.model.calls)
        to_write = in_all - before_writing[-1]
        print(f"{in_all} calls, {to_write} of them to write")
        assert in_all <= MOST_IN_ALL
        assert 0 < to_write <= MOST_TO_WRITE


def test_more_rows_take_no_more_calls(excel, book_of):
    def calls_for(departments):
        # Unequal deficits, for a tie at the last post is worth a warning.
        rows = [[f"D{n}", 50, 50, 50, 10, 2 + n / 1000] for n in range(departments)]
        sheets = by_turns("indicadores")
        sheets["Indicadores"][1:] = rows
        book = book_of(sheets)
        assert excel.click(VALIDATE) == "Los datos no tienen errores ni avisos."
        book.target.vba_get("Close")
        return len(excel.model.calls)

    assert calls_for(200) == calls_for(3)
