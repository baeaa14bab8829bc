"""Which of an export's columns is each declared one, and how well the export fits a sheet."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from claustro.files.preparing.exports import Export
from claustro.tables.cleaning import guessing
from claustro.tables.cleaning.guessing import KNOWN, POSSIBLE, SURE, Guess
from claustro.tables.cleaning.look_alikes import extends
from claustro.tables.schema.sheet import AnyColumn, Sheet
from claustro.tables.text import label_key, words_of

_CLEAR_LEAD = 0.1


class Pair(NamedTuple):
    column: AnyColumn
    place: int
    guess: Guess
    is_sure: bool


class Pairer:
    """Judges a column also by whether its values are those of the same column in other exports."""

    def __init__(self, exports: Collection[Export], sheets: Sequence[Sheet]) -> None:
        keys = {
            column.name: column for sheet in sheets for column in sheet.columns if column.refers_to
        }
        self._values = {
            name: {
                export: export.values(place)
                for export in exports
                for place, label in export.labels.items()
                if guessing.header_confidence(column, label) >= SURE
            }
            for name, column in keys.items()
        }

    def known_values(self, column: AnyColumn, besides: Export) -> set[str]:
        by_export = self._values.get(column.name, {})
        return set().union(*(values for each, values in by_export.items() if each is not besides))

    def pairs(self, export: Export, sheet: Sheet, renamed: Mapping[str, str | None]) -> list[Pair]:
        """Return the likeliest place of each column that has one, each place once."""
        guesses = {}
        for column in sheet.columns:
            known = self.known_values(column, export)
            for place, label in export.labels.items():
                if label_key(label) not in renamed:
                    guess = guessing.guess(column, label, export.samples[place], known)
                elif renamed[label_key(label)] == column.name:
                    guess = Guess(KNOWN, by_header=True, by_values=False)
                else:
                    continue
                if guess.confidence >= POSSIBLE:
                    guesses[column, place] = guess
        pairs = []
        while guesses:
            column, place = max(guesses, key=lambda key: guesses[key].confidence)
            best = guesses.pop((column, place))
            rivals = [
                guesses.pop(key) for key in list(guesses) if column is key[0] or place == key[1]
            ]
            is_clear = all(best.confidence - rival.confidence >= _CLEAR_LEAD for rival in rivals)
            is_sure = best.confidence == KNOWN or (best.confidence >= SURE and is_clear)
            pairs.append(Pair(column, place, best, is_sure))
        return pairs


class Fit(NamedTuple):
    """How much an export is like a sheet."""

    score: float
    sure_share: float  # of the required columns, those that it clearly has
    share: float  # those that it may have

    @classmethod
    def of(cls, export: Export, sheet: Sheet, pairs: Sequence[Pair]) -> "Fit":
        required = [column for column in sheet.columns if column.is_required]
        found = [pair for pair in pairs if pair.column in required]
        if not required or sum(pair.guess.by_header for pair in pairs) < 2:
            return cls(0, 0, 0)
        share = len(found) / len(required)
        score = share * sum(pair.guess.confidence for pair in pairs)
        names = (sheet.name, *sheet.aliases)
        if any(extends(word, name) for word in words_of(export.name) for name in names):
            score += 2
        return cls(score, sum(pair.is_sure for pair in found) / len(required), share)

    @property
    def is_possible(self) -> bool:
        return self.share > 0.5

    @property
    def is_sure(self) -> bool:
        return self.sure_share > 0.5
