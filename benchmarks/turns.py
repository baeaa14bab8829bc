"""Asignar cargos with posts by turns, against the same command rounding to the nearest."""

import tempfile
from pathlib import Path

from benchmarks.projection import seconds
from benchmarks.spread import ratios, with_spread
from benchmarks.university_size import university

RUNS_BY_COPIES = {1: 15, 100: 3}  # the example has 20 departments
TARGET = 1.1
NEAREST = ("--fijar", "Redondeo=al más cercano")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "cargos.xlsx"
        for copies, runs in RUNS_BY_COPIES.items():
            path.write_bytes(university(copies)[0])
            # One after the other, so that both meet the same load. The first pair warms the caches.
            pairs = [
                (seconds("asignar", path), seconds("asignar", path, *NEAREST))
                for _ in range(runs + 1)
            ]
            by_turns, nearest = zip(*pairs[1:], strict=True)
            print(f"{20 * copies} departments, by turns: {with_spread(by_turns)} s")
            print(f"  over the nearest: {with_spread(ratios(by_turns, nearest))}; target: {TARGET}")


if __name__ == "__main__":
    main()
