"""A round's name, and the year that it tells."""

import re
from datetime import date

from claustro.faculty import parameters
from claustro.faculty.sheets.decision import ROUND
from claustro.tables.constants import Constants

_YEAR = re.compile(r"(?<!\d)((?:19|20)\d\d)\d{0,2}(?!\d)")


def round_name(constants: Constants) -> str:
    """Return the constant Ronda, or else the evaluated year, or else today's."""
    return constants.get(ROUND) or str(round_year(constants))


def round_year(constants: Constants) -> int:
    """Return the year in the constant Ronda, or else the evaluated year, or else today's."""
    named = year_in(constants.get(ROUND) or "")
    return named or int(constants.get(parameters.YEAR) or date.today().year)


def year_in(name: str) -> int | None:
    """Return the first year in a name such as «2025-B» or «20252», or None if it has none."""
    found = _YEAR.search(name)
    return int(found[1]) if found else None
