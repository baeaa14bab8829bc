"""The 375 default rules, beside pyfuzzylite: python -m benchmarks.inference PYTHON_THAT_HAS_IT."""

import json
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.spread import ratios, with_spread
from claustro.engines.fuzzy.engine import Engine
from claustro.engines.fuzzy.rules import System
from claustro.engines.fuzzy.shapes import Floats
from claustro.faculty.policy.reading import default_policy

POINTS, RUNS, CHECKED = 10_000, 5, 200
COARSE = 100  # cells of the peer's centroid: a tenth of its default, which makes it far quicker
FINE = 50_000  # and of the reference


def as_fll(system: System) -> Iterator[str]:
    yield "Engine: claustro"
    for variable in (*system.inputs, system.output):
        is_output = variable is system.output
        yield f"{'Output' if is_output else 'Input'}Variable: {variable.name}"
        yield f"  range: {variable.low} {variable.high}"
        if is_output:
            yield from (
                "  aggregation: Maximum",
                f"  defuzzifier: Centroid {COARSE}",
                "  default: nan",
            )
        for at, term in enumerate(variable.terms):
            yield f"  term: t{at} Trapezoid {' '.join(map(str, term.shape.landmarks))}"
    yield from ("RuleBlock: rules", "  conjunction: Minimum", "  implication: Minimum")
    yield "  activation: General"
    for rule in system.rules:
        parts = (f"{v.name} is t{t}" for v, t in zip(system.inputs, rule.conditions, strict=True))
        yield f"  rule: if {' and '.join(parts)} then {system.output.name} is t{rule.conclusion}"


def seconds(engine: Engine, points: Floats, runs: int) -> list[float]:
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        engine.infer(points)
        times.append(time.perf_counter() - start)
    return times


def main() -> None:
    system, random = default_policy().system, np.random.default_rng(1).random
    engine, points = Engine(system), random((POINTS, 4)) * [200, 200, 200, 100]
    request = {"fll": "\n".join(as_fll(system)), "points": points.tolist()}
    answer = subprocess.run(
        [sys.argv[1], str(Path(__file__).with_name("inference_peer.py"))],
        input=json.dumps(request | {"runs": RUNS, "checked": CHECKED, "fine": FINE}),
        stdout=subprocess.PIPE,
        text=True,
        check=True,
    )
    peer = json.loads(answer.stdout)
    for label, count, runs in (("many", POINTS, RUNS), ("one", 1, RUNS)):
        ours, theirs = seconds(engine, points[:count], runs), peer[label]
        milliseconds = with_spread([1000 * each for each in ours])
        times_faster = with_spread(ratios(theirs, ours), 0)
        print(f"{count:6} points   {milliseconds} ms   {times_faster} times faster; target: 20")
    for name, outputs in (("Claustro", engine.infer(points)), ("pyfuzzylite", peer["outputs"])):
        error = np.abs(np.array(outputs[:CHECKED]) - peer["reference"]).max()
        print(f"largest error of {name} against pyfuzzylite with {FINE} cells: {error:.1e}")
    million = random((1_000_000, 4)) * [200, 200, 200, 100]
    tracemalloc.start()
    outputs = engine.infer(million)
    beyond = tracemalloc.get_traced_memory()[1] - outputs.nbytes
    print(f"a million points: {beyond / 2**20:.1f} MB besides the points and the outputs")


if __name__ == "__main__":
    main()
