"""Closing a round without a file: the next round's sheets, as rows that a test can edit."""

from claustro.jobs.closing.job import close_round
from tests.support import sources

BY_TURNS = {"Redondeo": "por turnos", "Tipos de cargo": "DE"}


def closed(sheets, overrides=None):
    """Return the sheets of the next round."""
    report = close_round(sources(sheets), overrides or {})
    return {each.name: [list(row) for row in each.load().rows] for each in report.sources}


def constants(sheets):
    return {row[0]: row[1] for row in sheets["Constantes"]}


def set_constant(sheets, name, value):
    sheets["Constantes"] = [row for row in sheets["Constantes"] if row[0] != name]
    sheets["Constantes"].append([name, value])
    return sheets
