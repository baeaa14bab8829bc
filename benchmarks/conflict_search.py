"""Finding a verified conflict, against HiGHS's own IIS search.

Give it .mps files, such as Netlib's infeasible LPs. Without any it uses a generated network.
"""

import random
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.spread import ratios, with_spread
from claustro.engines.lp import interchange
from claustro.engines.lp.diagnosis.conflicts import find_conflict
from claustro.engines.lp.model import Model, Row, Variable
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solvers import highs

RATIO, FLOOR = 20, 5.0  # the target: this many times HiGHS's time, or this many seconds
SECONDS = 600
RUNS = 5


def network(size: int = 40) -> Programme:
    """Suppliers that each reach five customers, and fall short of the total demand."""
    draw = random.Random(1)
    arcs = [(one, other) for one in range(size) for other in draw.sample(range(size), 5)]
    model = Model([Variable(upper=draw.randint(20, 60)) for _ in arcs])
    for side in (0, 1):
        for node in range(size):
            terms = {at: 1.0 for at, arc in enumerate(arcs) if arc[side] == node}
            row = Row(terms, lower=len(terms) * 11) if side else Row(terms, upper=50)
            model.rows.append(row._replace(label=len(model.rows)))
    return Programme(model, {}, ["x"] * len(arcs), ["r"] * len(model.rows))


def peer_seconds(path: Path) -> float:
    peer = highs.instance()
    peer.readModel(str(path))
    peer.setOptionValue("iis_strategy", 6)  # by default it often returns an empty set
    start = time.perf_counter()
    peer.getIis()
    return time.perf_counter() - start


def compare(path: Path) -> bool:
    model = interchange.parse(path.read_text(encoding="utf-8"), ".mps").model
    ours, theirs = [], []
    for _ in range(RUNS):
        theirs.append(peer_seconds(path))
        start = time.perf_counter()
        conflict = find_conflict(model, SECONDS, with_bounds=True)
        ours.append(time.perf_counter() - start)
    passes = conflict.is_minimal and median(ours) <= max(RATIO * median(theirs), FLOOR)
    print(
        f"{path.stem:<12}{len(conflict.labels):4} members   {with_spread(ours)} s   "
        f"ratio {with_spread(ratios(ours, theirs), 1)}   {'ok' if passes else 'MISSED'}"
    )
    return passes


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        generated = Path(folder) / "network.mps"
        generated.write_text(interchange.as_text(network(), ".mps"), encoding="utf-8")
        results = [compare(path) for path in [*map(Path, sys.argv[1:])] or [generated]]
    sys.exit(not all(results))


if __name__ == "__main__":
    main()
