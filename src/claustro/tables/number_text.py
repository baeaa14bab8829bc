"""Writing numbers in Spanish. Every sentence and table cell that shows one takes it from here."""

from decimal import ROUND_HALF_UP, Context, Decimal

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
