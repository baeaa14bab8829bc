"""The membership functions of MATLAB's Fuzzy Logic Toolbox, under its names and parameters."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]

CONSTANT = "constant"  # a Sugeno conclusion: a number, not a set
LINEAR = "linear"  # another: a coefficient for each input, and then a number to add


@dataclass(frozen=True)
class Trapezoid:
    """A trapezoidal set: μ rises from 0 at a to 1 at b, and falls from 1 at c to 0 at d.

    A triangle has b = c. A side of no width is a shoulder: μ is 1 at the point itself.
    """

    a: float
    b: float
    c: float
    d: float

    def __post_init__(self) -> None:
        if not self.a <= self.b <= self.c <= self.d:
            raise ValueError(f"breakpoints out of order: {self}")

    @property
    def kind(self) -> str:
        return "trimf" if self.b == self.c else "trapmf"

    @property
    def parameters(self) -> tuple[float, ...]:
        return (self.a, self.b, self.d) if self.b == self.c else self.landmarks

    @property
    def landmarks(self) -> tuple[float, ...]:
        return self.a, self.b, self.c, self.d

    def sides(self) -> list[tuple[float, float]]:
        """Return each sloping side as (foot, run): it reaches grade μ at foot + μ·run."""
        both = (self.a, self.b - self.a), (self.d, self.c - self.d)
        return [(foot, run) for foot, run in both if run]


@dataclass(frozen=True)
class Curve:
    """Any other shape of the toolbox, or a Sugeno conclusion, by the toolbox's name for it."""

    kind: str
    parameters: tuple[float, ...]

    @property
    def landmarks(self) -> tuple[float, ...]:
        """The parameters that are places on the axis."""
        if self.kind == LINEAR:
            return ()
        return tuple(self.parameters[place] for place in _FORMS[self.kind].places)

    @property
    def humps(self) -> list[tuple[float, float]]:
        """The centre and the width of each bell that the curve is made of, if any."""
        form = _FORMS[self.kind]
        pairs = zip(form.places, form.widths, strict=False)
        return [(self.parameters[place], abs(self.parameters[width])) for place, width in pairs]

    def grades(self, x: Floats) -> Floats:
        with np.errstate(over="ignore", divide="ignore"):  # both give the right limit, 0 or 1
            return _FORMS[self.kind].function(x, *self.parameters)


Shape: TypeAlias = Trapezoid | Curve


def _ramp(x: Floats, a: float, b: float) -> Floats:
    return np.clip((x - a) / (b - a), 0, 1) if a != b else (x >= a).astype(float)


def _s(x: Floats, a: float, b: float) -> Floats:
    t = _ramp(x, a, b)
    return np.where(t <= 0.5, 2 * t**2, 1 - 2 * (1 - t) ** 2)


def _z(x: Floats, a: float, b: float) -> Floats:
    return _s(-x, -b, -a)


def _gauss(x: Floats, sigma: float, centre: float) -> Floats:
    return np.exp(-(((x - centre) / sigma) ** 2) / 2)


def _gauss2(x: Floats, s1: float, c1: float, s2: float, c2: float) -> Floats:
    return _gauss(np.minimum(x, c1), s1, c1) * _gauss(np.maximum(x, c2), s2, c2)


def sigmoid(x: Floats, slope: float, centre: float) -> Floats:
    grades: Floats = 1 / (1 + np.exp(-slope * (x - centre)))
    return grades


def _bell(x: Floats, width: float, slope: float, centre: float) -> Floats:
    grades: Floats = 1 / (1 + np.abs((x - centre) / width) ** (2 * slope))
    return grades


def _sigmoid_difference(x: Floats, s1: float, c1: float, s2: float, c2: float) -> Floats:
    return np.abs(sigmoid(x, s1, c1) - sigmoid(x, s2, c2))


def _sigmoid_product(x: Floats, s1: float, c1: float, s2: float, c2: float) -> Floats:
    return sigmoid(x, s1, c1) * sigmoid(x, s2, c2)


def _pi(x: Floats, a: float, b: float, c: float, d: float) -> Floats:
    return _s(x, a, b) * _z(x, c, d)


def _falling_ramp(x: Floats, a: float, b: float) -> Floats:
    return _ramp(-x, -b, -a)


def _singleton(x: Floats, value: float) -> Floats:
    return np.where(x == value, 1.0, 0.0)


class _Form(NamedTuple):
    """A kind of curve: its function, and what its parameters are, by their positions."""

    function: Callable[..., Floats]
    size: int  # how many parameters it takes
    places: Sequence[int]  # those that are places on the axis
    widths: Sequence[int] = ()  # those that may not be 0
    rising: Sequence[int] = ()  # those that may not exceed the next


_FORMS = {
    "gaussmf": _Form(_gauss, size=2, places=[1], widths=[0]),
    "gauss2mf": _Form(_gauss2, size=4, places=[1, 3], widths=[0, 2]),
    "gbellmf": _Form(_bell, size=3, places=[2], widths=[0]),
    "sigmf": _Form(sigmoid, size=2, places=[1]),
    "dsigmf": _Form(_sigmoid_difference, size=4, places=[1, 3]),
    "psigmf": _Form(_sigmoid_product, size=4, places=[1, 3]),
    "smf": _Form(_s, size=2, places=[0, 1], rising=[0]),
    "zmf": _Form(_z, size=2, places=[0, 1], rising=[0]),
    "pimf": _Form(_pi, size=4, places=[0, 1, 2, 3], rising=[0, 2]),
    "linsmf": _Form(_ramp, size=2, places=[0, 1], rising=[0]),
    "linzmf": _Form(_falling_ramp, size=2, places=[0, 1], rising=[0]),
    CONSTANT: _Form(_singleton, size=1, places=[0]),
}
# How many parameters each kind of shape takes. LINEAR's depend on the system.
SIZES = {"trimf": 3, "trapmf": 4} | {kind: form.size for kind, form in _FORMS.items()}


class BadParameter(ValueError):
    """A shape's parameter is a width of 0 (`is_zero`), or else is less than the one before it."""

    def __init__(self, position: int, is_zero: bool) -> None:
        self.position = position
        self.is_zero = is_zero


def shape_of(kind: str, parameters: Sequence[float]) -> Shape:
    """Return the shape that the toolbox calls `kind`, or raise BadParameter.

    `parameters` must be finite, and as many as SIZES says.
    """
    assert len(parameters) == SIZES[kind] and all(map(math.isfinite, parameters))
    form = _FORMS.get(kind)
    for position, (before, value) in enumerate(pairwise(parameters)):
        if value < before and (form is None or position in form.rising):
            raise BadParameter(position + 1, is_zero=False)
    if form is None:
        return Trapezoid(parameters[0], parameters[1], parameters[-2], parameters[-1])
    for position in form.widths:
        if not parameters[position]:
            raise BadParameter(position, is_zero=True)
    return Curve(kind, tuple(parameters))
