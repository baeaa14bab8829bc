"""Small systems as .fis text, and seeded random ones."""

import json

from claustro.cli.entry import run as command
from claustro.engines.fuzzy.rules import Methods, Rule, System
from claustro.engines.fuzzy.sets import LinguisticVariable, Term
from claustro.engines.fuzzy.shapes import shape_of

RAMPS = ["'trimf',[0 0 10]", "'trimf',[0 10 10]"]  # 1 − x/10 and x/10
AWKWARD_NAMES = [
    "Muy bajo",
    "Muy_bajo",
    "Muy, bajo",
    "à l'O'Neil'",
    "[a]: b = c",
    "50 % # más",
    "x como y",
    "cualquier valor",
]


def fis_text(inputs, output, rules, kind="sugeno", span="0 100", **methods):
    """Return a system of inputs x1, x2… from 0 to 10 and an output y, each a list of shapes."""
    methods = {
        "AndMethod": "prod",
        "OrMethod": "max",
        "ImpMethod": "min",
        "AggMethod": "sum" if kind == "sugeno" else "max",
        "DefuzzMethod": "wtaver" if kind == "sugeno" else "centroid",
        **methods,
    }
    lines = ["[System]", "Name='s'", f"Type='{kind}'", "Version=2.0", f"NumInputs={len(inputs)}"]
    lines += ["NumOutputs=1", f"NumRules={len(rules)}"]
    lines += [f"{key}='{value}'" for key, value in methods.items()]
    variables = [(f"Input{n}", f"x{n}", "0 10", each) for n, each in enumerate(inputs, start=1)]
    for title, name, ends, shapes in [*variables, ("Output1", "y", span, output)]:
        lines += [f"[{title}]", f"Name='{name}'", f"Range=[{ends}]", f"NumMFs={len(shapes)}"]
        lines += [f"MF{n}='m{n}':{shape}" for n, shape in enumerate(shapes, start=1)]
    lines += ["[Rules]", *(rule if ":" in rule else f"{rule} (1) : 1" for rule in rules)]
    return "\n".join(lines) + "\n"


def inferir(text, values, folder, capsys):
    """Return the JSON of the command, for a system whose only input takes these values."""
    (folder / "s.fis").write_text(text)
    (folder / "p.csv").write_text("\n".join(["x1", *map(str, values)]))
    assert command(["inferir", str(folder / "s.fis"), str(folder / "p.csv"), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


# Every shape, in the forms that Octave refuses where it has any.
_SHAPES = [
    ("trimf", (0, 0, 60)),
    ("trimf", (35, 100, 100)),
    ("trapmf", (0, 0, 10, 30)),
    ("trapmf", (40, 70, 100, 100)),
    ("gaussmf", (15, 40)),
    ("gauss2mf", (10, 30, 20, 50)),
    ("gbellmf", (20, 2, 60)),
    ("sigmf", (-0.2, 40)),
    ("dsigmf", (0.3, 70, 0.3, 20)),
    ("psigmf", (0.2, 30, -0.3, 80)),
    ("smf", (20, 90)),
    ("smf", (0, 0)),
    ("zmf", (100, 100)),
    ("pimf", (0, 0, 30, 80)),
    ("linsmf", (30, 80)),
    ("linzmf", (10, 70)),
]


def awkward_system(rng, input_count, methods: Methods):
    """Return a random system with awkward names, every kind of rule, and no gap."""

    def variable(name):
        names = rng.permutation(AWKWARD_NAMES).tolist()
        picks = rng.choice(len(_SHAPES), 4, replace=False)
        terms = (Term(names[at], shape_of(*_SHAPES[pick])) for at, pick in enumerate(picks))
        return LinguisticVariable(name, 0, 100, tuple(terms))

    inputs = tuple(map(variable, AWKWARD_NAMES[:input_count]))
    rules = [Rule((None,) * input_count, 0, weight=0.05)]
    for _ in range(8):
        terms = tuple(None if rng.random() < 0.3 else int(rng.integers(4)) for _ in inputs)
        named = [at for at, term in enumerate(terms) if term is not None]
        rule = Rule(
            conditions=terms,
            conclusion=int(rng.integers(4)),
            weight=float(rng.choice([1, 0.3])),
            negated=frozenset(at for at in named if rng.random() < 0.2),
            is_or=bool(rng.random() < 0.3),
            denies=bool(not methods.is_sugeno and rng.random() < 0.1),
        )
        rules.append(rule)
    return System(inputs, variable("Prioridad final"), tuple(rules), methods)
