"""From Sugeridos to Asignados."""

from decimal import ROUND_HALF_UP, Decimal
from math import isnan, nan

from claustro.verification.book import Book, Column, NotRecomputed
from claustro.verification.cells import number, one_of, positive


def available_positions(book: Book) -> float:
    positions: float = book.constant("Cargos disponibles", number, nan)
    hours: float = book.constant("Horas disponibles", number, nan)
    if isnan(positions) == isnan(hours):
        raise NotRecomputed("Debe dar los cargos o las horas disponibles, no ambos.", "Constantes")
    return positions if isnan(hours) else hours / book.constant("Horas por cargo", positive)


def rounded_priorities(book: Book, priorities: Column) -> Column:
    """Return the priorities as they are compared for ties. Halves go up."""
    decimals = book.constant("Decimales de empate", one_of(*"0123456"))
    unit = Decimal(10) ** -int(decimals)
    return priorities.map(lambda p: float(Decimal(f"{p:.11f}").quantize(unit, ROUND_HALF_UP)))


def guarantee_of(book: Book) -> float:
    """Return the part of its Sugeridos that every department is served first, from 0 to 1."""
    if book.constant("Reparto", one_of("por prioridad", "proporcional"), "") == "proporcional":
        return 1
    return float(book.constant("Mínimo garantizado", number, 0) / 100)


def assigned_positions(book: Book, suggested: Column, rounded: Column) -> Column:
    """Serve the guaranteed part to all, and then the rest by falling priority."""
    available = available_positions(book)
    assigned = _served(guarantee_of(book) * suggested, available)
    for priority in sorted(set(rounded), reverse=True):
        lacking = (suggested - assigned).where(rounded == priority, 0)
        assigned += _served(lacking, max(0, available - assigned.sum()))
    return assigned


def _served(claims: Column, available: float) -> Column:
    """Return the claims whole, or else all cut by the same fraction."""
    if claims.sum() <= available:
        return claims.copy()
    return claims * (available / claims.sum())
