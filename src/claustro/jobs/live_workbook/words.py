"""Comparing text in formulas as Claustro does: case, accents and spacing do not count."""

import string
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from claustro.faculty.sheets.decision import GRANTED
from claustro.jobs.live_workbook.draft import BLANK, Draft, literal
from claustro.tables.schema.kinds import Choice
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.text import fold

_SPANISH = "áéíóúüñ"
_HARD_SPACE = "\xa0"  # as text pasted from the web has
# MATCH would take these for wildcards, so a key has a look-alike in their place.
_WILDCARDS = {"*": "×", "?": "¿", "~": "¬"}


class Words:
    """The step that lists the words of each choice, and the letters that a key may have.

    Formulas cannot fold all of Unicode. They fold Spanish and the letters of the data in hand,
    and a name with any other letter fails a check.
    """

    def __init__(self, draft: Draft, choices: Mapping[str, Choice], names: Iterable[str]) -> None:
        letters = sorted({*_SPANISH, *"".join(names).lower()} - set(string.printable))
        self._changes = {each: fold(each) for each in letters if fold(each) != each} | _WILDCARDS
        self._lists = {name: number for number, name in enumerate(choices, start=1)}
        known = sorted(set(self.key_of("".join([string.printable, *letters]))))
        # A space is left out, since a cell with nothing else may not survive being saved.
        known.remove(" ")
        rows = {
            f"{self._lists[name]}|{self.key_of(spelling)}": (name, spelling, option)
            for name, choice in choices.items()
            for option, spellings in choice.options.items()
            for spelling in (option, *spellings)
        }
        step = draft.step(
            "Palabras",
            "Las palabras que se admiten",
            "Los textos se comparan por su clave, que no tiene mayúsculas, acentos ni espacios de "
            "más. Aquí están las palabras de cada lista y, a la derecha, las letras de una clave.",
            max(len(rows), len(known)),
        )

        def padded(values: Sequence[str]) -> list[str | None]:
            return [*values, *[None] * (step.rows - len(values))]

        lists, spellings, options = zip(*rows.values(), strict=True)
        step.given("Lista", padded(lists))
        step.given("Si se escribe", padded(spellings))
        self._options = step.given("Vale por", padded(options))
        self._keys = step.given("Clave", padded(list(rows)))
        alphabet = step.given("Letras y signos", padded(known))
        self._alphabet = replace(alphabet, rows=len(known)).all

    def key_of(self, text: str) -> str:
        """Return what the formula `key` gives for this text."""
        return " ".join(text.lower().split()).translate(str.maketrans(self._changes))

    def key(self, cell: object) -> str:
        """Return the formula for a cell's key."""
        formula = f"LOWER(TRIM(SUBSTITUTE({cell},{literal(_HARD_SPACE)},{literal(' ')})))"
        for old, new in self._changes.items():
            formula = f"SUBSTITUTE({formula},{literal(old)},{literal(new)})"
        return formula

    def option(self, name: str, key: object, otherwise: str = '"?"') -> str:
        """Return the formula for the option that a key is a spelling of, in the named list."""
        found = f'MATCH("{self._lists[name]}|"&{key},{self._keys.all},0)'
        return f"IFERROR({self._options.at(found)},{otherwise})"

    def has_strange_letter(self, key: object) -> str:
        """Return the condition that a key has a letter which was not foreseen."""
        known = f"SUMPRODUCT(LEN({key})-LEN(SUBSTITUTE({key},{self._alphabet},{BLANK})))"
        return f'{known}<LEN(SUBSTITUTE({key}," ",{BLANK}))'


def list_name(column: AnyColumn) -> str:
    """Return the name of a column's list of words. Two of Otorgados have others' headers."""
    if column in GRANTED.columns:
        return f"{column.name} ({GRANTED.name})"
    return column.name


def without_zeros(key: object) -> str:
    """Return the formula for a code's key, in which a number's leading zeros do not count."""
    is_digits = f'TEXT(VALUE({key}),REPT("0",LEN({key})))={key}'
    return f'IFERROR(IF({is_digits},TEXT(VALUE({key}),"0"),{key}),{key})'
