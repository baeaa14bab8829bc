"""Writing numbers in Spanish. Every sentence and table cell that shows one takes it from here."""

import re
from decimal import MAX_PREC, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

_EXACT = Context(prec=400, rounding=ROUND_HALF_UP)


def rounded(value: float, decimals: int) -> Decimal:
    """Round as a spreadsheet shows it: halves go up, and binary noise does not decide."""
    return _EXACT.plus(_EXACT.quantize(Decimal(f"{value:.14g}"), Decimal(1).scaleb(-decimals)))


def money(value: float) -> str:
    """Return an amount in groups of three digits, with cents only if there are any."""
    return f"{rounded(value, 2):,f}".replace(",", " ").removesuffix(".00").replace(".", ",")


def spanish_number(value: float, decimals: int | None = None) -> str:
    """Return a number with a decimal comma. Without `decimals`, it is as short as it can be."""
    if decimals is None:
        digits = f"{value + 0:.10g}"  # adding 0 turns -0 into 0
    elif 0 < value < 1e6 and abs(value * 10**decimals % 1 - 0.5) > 1e-3:  # far from a half
        digits = f"{value:.{decimals}f}"
    else:
        digits = f"{rounded(value, decimals):f}"
    return digits.replace(".", ",")


def two_or_more_decimals(value: float) -> str:
    """Return a number with two decimals, or with all it has if it needs more."""
    return spanish_number(value, 2 if round(value, 2) == round(value, 9) else None)


def two_decimals(value: float) -> str:
    """Return a number in Spanish, with two decimals."""
    return spanish_number(value, 2)


def up_to_two_decimals(value: float) -> str:
    """Return a number with two decimals at most."""
    return spanish_number(round(value, 2) + 0.0)


def percentage(part: float) -> str:
    """Return a part of 1 as «12,5 %», with two decimals at most."""
    return f"{spanish_number(round(100 * part, 2))} %"


def significant(value: float) -> float:
    """Return the value without its last digits, which are a solver's rounding."""
    return float(f"{value:.11g}") + 0.0


def figure(value: float) -> str:
    """Return a number as text, with enough digits to check a sum by hand."""
    value = significant(value)
    return full_figure(round(value, 2) if abs(value) >= 100 else float(f"{value:.5g}"))


def figure_beyond(needed: float, current: float) -> str:
    """Return `needed` as text, rounded away from `current` so that typing it in is enough."""
    exact = Decimal(repr(needed))
    quantum = Decimal(1).scaleb(min(-2, exact.adjusted() - 3))
    rounding = ROUND_CEILING if needed > current else ROUND_FLOOR
    return figure_to_type(float(exact.quantize(quantum, rounding, Context(MAX_PREC))))


def figure_to_type(value: float) -> str:
    """Return a number with every digit, and a last 0 if «6,946» could be read as thousands."""
    text = full_figure(value)
    return text + "0" if re.fullmatch(r"−?[1-9]\d{0,2},\d{3}", text) else text


def exact_figure(value: float) -> str:
    """Return a number as text, with all its digits but a solver's noise."""
    return full_figure(significant(value))


def full_figure(value: float) -> str:
    """Return a number as text, with every digit that it has."""
    text = f"{Decimal(repr(float(value) + 0.0)).normalize():f}"
    return text.replace(".", ",").replace("-", "−")
