"""A first click on Asignar cargos in a real Calc window, and a repeat, against the command.

It needs what the tests of Calc need: LibreOffice with python3-uno, Xvfb, openbox and xdotool.
"""

import shutil
import tempfile
import time
from pathlib import Path

from benchmarks.spread import ratios, with_spread
from benchmarks.whole_command import seconds
from claustro.calc.extension.stage import Stage
from claustro.calc.host import CalcBook
from claustro.calc.press import REHEARSED_MESSAGE
from tests.calc.desk import BUTTONS, Desk, started, until

RUNS = 5
TARGET = 4.0


def click_seconds(desk: Desk, book: CalcBook) -> float:
    """Return the time from the press until the button ends, without reading its message."""
    start = time.perf_counter()
    Stage.start(desk, book, BUTTONS["Asignar cargos"], ())  # not by the menu, which takes time
    until((desk.folder / REHEARSED_MESSAGE).exists, pause=0.01)
    elapsed = time.perf_counter() - start
    message = desk.outcome()
    if "Resultados" not in book.sheet_names():
        raise RuntimeError(f"The click gave no results: {message}")
    return elapsed


def one_round(desk: Desk, example: Path, copy: Path) -> tuple[float, float, float]:
    """Return the seconds of the command, of a click in a new workbook and of a second click."""
    command = seconds("-m", "claustro", "asignar", str(example))
    book = desk.open(shutil.copyfile(example, copy))
    first, repeat = click_seconds(desk, book), click_seconds(desk, book)
    desk.close_all()
    return command, first, repeat


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, started(Path(folder), {}) as desk:
        example = Path(folder) / "cargos.xlsx"
        seconds("-m", "claustro", "nuevo", "cargos", "--ejemplo", "--salida", str(example))
        # In turns, so that all meet the same load. The first round only warms the caches.
        rounds = [one_round(desk, example, desk.folder / f"{n}.xlsx") for n in range(RUNS + 1)][1:]
    commands, firsts, repeats = zip(*rounds, strict=True)
    print(f"claustro asignar   {with_spread(commands)} s")
    for label, clicks in (("first click", firsts), ("repeat", repeats)):
        ratio = with_spread(ratios(clicks, commands))
        print(f"{label:<18} {with_spread(clicks)} s; ratio {ratio}; target: {TARGET:g}")


if __name__ == "__main__":
    main()
