"""What a sheet is for, which its tab's colour and the workbook's index both show."""

from enum import Enum

from claustro.reports.styles import NAVY
from claustro.tables.constants import ConstantsSheet
from claustro.tables.schema.sheet import Sheet


class Role(Enum):
    """A group of sheets, with its heading in the index and the colour of its tabs."""

    RESULTS = "Resultados: lo que se presenta", NAVY
    WORKINGS = "Cálculos: de dónde salen las cifras", "#6B6B6B"
    DATA = "Datos: los hechos", "#23764A"
    POLICY = "Política: lo que decide la institución", "#B85C00"

    def __init__(self, heading: str, colour: str) -> None:
        self.heading = heading
        self.colour = colour


def role_of(sheet: Sheet) -> Role:
    """Return the role of a sheet of input. It holds data, unless it holds someone's choices."""
    is_chosen = sheet.is_policy or sheet.is_for_analysis or isinstance(sheet, ConstantsSheet)
    return Role.POLICY if is_chosen else Role.DATA
