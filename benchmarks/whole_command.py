"""The whole of `claustro asignar` on the example, against importing pandas and openpyxl."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

RUNS = 11
TARGET = 2.0


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        example = str(Path(folder) / "cargos.xlsx")
        seconds("-m", "claustro", "nuevo", "cargos", "--ejemplo", "--salida", example)
        # In turns, so that both meet the same load. The first pair only warms the caches.
        pairs = [
            (
                seconds("-m", "claustro", "asignar", example),
                seconds("-c", "import pandas, openpyxl"),
            )
            for _ in range(RUNS + 1)
        ][1:]
    ours, peer = (median(times) for times in zip(*pairs, strict=True))
    print(f"claustro asignar          {ours:.2f} s")
    print(f"import pandas, openpyxl   {peer:.2f} s")
    print(f"ratio                     {ours / peer:.2f} (target: at most {TARGET:g})")


if __name__ == "__main__":
    main()
