"""«Régimen=DE; Posgrado=sí»: choosing profiles by the values of their columns."""

from typing import NamedTuple

from claustro.jobs.goal_plan.sheets import IS_PROFESSOR
from claustro.tables.grid import shown
from claustro.tables.problems import CellFault, Doubt, Problems
from claustro.tables.schema.keys import Matching
from claustro.tables.schema.kinds import NO, YES, YesNo
from claustro.tables.schema.sheet import AnyColumn
from claustro.tables.schema.table import Table
from claustro.tables.sentence import say
from claustro.tables.text import did_you_mean, label_key, nearest, quoted

_YES_NO = YesNo()


class Selection(NamedTuple):
    """The profiles that a selector matches, and those of them that it means when counting people.

    Support staff are left out of a selector that could be speaking of professors alone.
    """

    matched: frozenset[int]
    meant: frozenset[int]


class ProfileSelector:
    """Chooses profiles, and warns of the cells that seem meant to match and do not."""

    def __init__(self, profiles: Table, problems: Problems) -> None:
        self._profiles = profiles
        self._problems = problems
        self.professors = frozenset(
            record for record, answer in enumerate(profiles[IS_PROFESSOR]) if answer != NO
        )

    def select(self, selector: str | None) -> Selection:
        """Return the profiles that meet every condition, or all for a blank. Raises CellFault."""
        matched = set(range(len(self._profiles)))
        singled_out: set[int] = set()  # by a value that no professor has
        for condition in filter(str.strip, (selector or "").split(";")):
            name, values = _parsed(condition)
            column = column_named(name, self._profiles)
            meeting: set[int] = set()
            for value in values:
                having = self._having(value, column)
                meeting |= having
                if having.isdisjoint(self.professors):
                    singled_out |= having
            self._warn_of_near_misses(values, column, meeting)
            matched &= meeting
        if not matched:
            remedy = (
                "Quite alguna condición. Para admitir varios valores, escriba «Columna=uno|otro»."
            )
            raise CellFault("Ningún perfil cumple todas las condiciones a la vez.", remedy)
        countable = self.professors | singled_out
        meant = matched & countable
        return Selection(frozenset(matched), frozenset(meant or matched))

    def _having(self, value: str, column: AnyColumn) -> set[int]:
        """Return the records that have a value in a column. Raises CellFault if none has."""
        texts = self._texts(column)
        answer = self._answer(value, texts)
        if answer is None:
            key = Matching.NAMES.key(value)
            found = {
                record for record, each in enumerate(Matching.NAMES.keys(texts)) if each == key
            }
        else:
            found = {record for record, text in enumerate(texts) if _YES_NO.find(text) == answer}
            if answer == NO and _is_ticked(texts):
                found = {record for record, text in enumerate(texts) if not text}
        if found:
            return found
        present = list(dict.fromkeys(filter(None, texts)))
        if present:
            remedy = did_you_mean(value, present) + say("Use {}.", quoted(present, "o"))
        else:
            remedy = say("Llene esa columna en {}.", self._profiles.name)
        raise CellFault(say("Ningún perfil tiene «{}» en «{}».", value, column.name), remedy)

    def _warn_of_near_misses(self, values: list[str], column: AnyColumn, found: set[int]) -> None:
        """Warn of each profile that is left out, perhaps only for how its cell is written."""
        texts = self._texts(column)
        for value in values:
            answer = self._answer(value, texts)
            condition = say("«{}={}»", column.name, value)
            for record, text in enumerate(texts):
                if record in found:
                    continue
                if answer is None and text and label_key(text) == label_key(value):
                    message = say(
                        "«{}» no es «{}», y ese perfil no cuenta en {}.", text, value, condition
                    )
                    remedy = "Si son lo mismo, escríbalos igual."
                    problem = self._profiles.at(record, column, message, remedy)
                    self._problems.warn(Doubt.of(problem))
                elif answer and not _YES_NO.find(text) and (text or answer == NO):
                    message = say(
                        "No dice «{}» ni «{}», y el perfil no cuenta en {}.", YES, NO, condition
                    )
                    remedy = say("Si debe contar, escriba «{}».", answer)
                    self._problems.warn(self._profiles.at(record, column, message, remedy))

    def _texts(self, column: AnyColumn) -> list[str]:
        return list(map(shown, self._profiles[column]))

    @staticmethod
    def _answer(value: str, texts: list[str]) -> str | None:
        """Return «sí» or «no» if the value means that. «1» or «S» may be a grade or a code."""
        is_plain = label_key(value) in (label_key(YES), NO)
        if is_plain or all(_YES_NO.find(text) for text in texts if text):
            return _YES_NO.find(value)
        return None


def column_named(name: str, table: Table) -> AnyColumn:
    """Return the table's column that a user's text names. Raises CellFault."""
    for column in table.sheet.columns:
        if label_key(name) in column.spellings():
            return column
    names = [column.name for column in table.sheet.columns]
    if similar := nearest(name, names):
        remedy = say("¿Quiso decir «{}»?", similar)
    else:
        remedy = say("Use {}.", quoted(names, "o"))
    raise CellFault(say("{} no tiene la columna «{}».", table.name, name), remedy)


def _parsed(condition: str) -> tuple[str, list[str]]:
    """Return the column's name and the values in «Régimen=40h|DE». Raises CellFault."""
    name, equals, values = (part.strip() for part in condition.partition("="))
    if not (equals and name and values) or name[-1] in "<>!":
        remedy = "Escriba «Columna=valor», y separe las condiciones con punto y coma."
        raise CellFault(say("No se entiende «{}».", condition.strip()), remedy)
    return name, [value.strip() for value in values.split("|")]


def _is_ticked(texts: list[str]) -> bool:
    """Return whether a column only marks what is so, and leaves the rest blank."""
    return {_YES_NO.find(text) for text in texts if text} == {YES}
