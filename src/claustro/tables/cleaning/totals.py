"""Finding the rows of totals and subtotals, with a label or without.

A name alone proves nothing, since a department may be called «Total Quality», and neither does a
sum, since two sections may be the same size. A total shows two of three signs: a label, a number
that adds up its neighbours, and a blank where those have a value.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice
from typing import NamedTuple

from claustro.tables.cleaning.body import Body
from claustro.tables.cleaning.header import Header
from claustro.tables.cleaning.total_labels import Strength, Vocabulary, labels_among
from claustro.tables.grid import Cell, Percent, is_blank, shown, unwrapped
from claustro.tables.schema.kinds import Anything
from claustro.tables.schema.numbers import hours_in, readings, without_unit
from claustro.tables.schema.sheet import AnyColumn, Need
from claustro.tables.text import fold

_UP, _DOWN = -1, 1
_FEWEST_OF_A_KIND = 3  # rows alike that must add up, where nothing else gives them away


class _Suspect(NamedTuple):
    """A row with a label or with an unusual blank."""

    position: int  # in the body
    label: int | None  # the place of a cell that has a word for a total
    words: Mapping[int, str]  # its other cells that are not quantities
    lacks: frozenset[int]  # where it is blank and other rows are not

    @property
    def shape(self) -> tuple[int | None, frozenset[int]]:
        return self.label, self.lacks


class TotalFinder:
    def __init__(
        self,
        header: Header,
        body: Body,
        declared: Mapping[int, AnyColumn],
        filled_later: Collection[int],
        group_names: Iterable[Cell],
    ) -> None:
        """Prepare to search `body`, whose columns that we read are `declared`, by place.

        `filled_later` are the places whose blanks will be filled in, and so mark no total.
        `group_names` are the names that headings give to groups, which a label may repeat.
        """
        self._body, self._declared, self._filled_later = body, declared, filled_later
        self._is_listing = header.sheet.is_listing
        self._quantities = [
            place for place in declared if _holds_numbers(declared[place], body.distinct(place))
        ]
        self._descriptive = [place for place in declared if place not in self._quantities]
        self._required = {
            place for place in self._descriptive if declared[place].need is Need.VALUE
        }
        self._codes = {
            place for place in self._descriptive if declared[place].is_code and self._is_listing
        }
        # Outside a listing an optional blank has a meaning, such as «every department».
        watched = set(self._descriptive) if self._is_listing else self._required
        blanks = {place: body.blanks(place) for place in watched - set(filled_later)}
        self._blanks = {place: found for place, found in blanks.items() if len(found) < len(body)}
        headers = [*header.labels.values(), *(column.name for column in declared.values())]
        self._vocabulary = Vocabulary(headers, [*body.columns.values(), group_names])
        self._found: set[int] = set()

    def positions(self) -> dict[int, int]:
        """Return each total's position in the body, and the place of the cell to point at."""
        rows = self._suspects()
        self._found = {row.position for row in rows if self._says_so(row)}
        keys = self._required | self._codes
        # A section without its teacher must not pass for a total before the real ones are known.
        likely = {
            row.position
            for row in rows
            if row.label is not None or row.lacks & keys or not row.words
        }
        self._find_sums([row for row in rows if row.position in likely])
        self._find_sums([row for row in rows if row.position not in likely])
        self._add_twins(rows)
        first = min(self._declared)
        return {
            row.position: first if row.label is None else row.label
            for row in rows
            if row.position in self._found
        }

    def _find_sums(self, rows: Sequence[_Suspect]) -> None:
        runs: dict[int, int] = {}
        # A total stands under its rows, or over them; a grand total adds up what is then left.
        for step in (_UP, _DOWN, _UP):
            for row in rows[::-step]:
                if row.position not in self._found and (length := self._rows_added(row, step)):
                    runs[row.position] = length
                    self._found.add(row.position)
        self._discard_coincidences(rows, runs)

    def _suspects(self) -> list[_Suspect]:
        body = self._body
        labels: dict[int, list[int]] = {}
        for place in body.columns:
            for position in body.where(place, labels_among(body.distinct(place))):
                labels.setdefault(position, []).append(place)
        positions = {*labels, *(position for found in self._blanks.values() for position in found)}
        if len(body):
            positions.add(len(body) - 1)
        suspects = []
        for position in sorted(positions):
            places = labels.get(position, [])
            label = max(places, key=partial(self._label_rank, position), default=None)
            # Beside a label, a dash stands for a blank.
            marks = [
                each for each in places if self._label_rank(position, each)[0] == Strength.MARK
            ]
            texts = {
                place: "" if place in marks else self._text(position, place)
                for place in self._descriptive
                if place != label
            }
            words = {place: text for place, text in texts.items() if text}
            empty = texts.keys() - words.keys()
            lacks = frozenset(empty.intersection(self._blanks))
            suspects.append(_Suspect(position, label, words, lacks))
        return suspects

    def _label_rank(self, position: int, place: int) -> tuple[Strength, bool]:
        return self._vocabulary.strength(self._text(position, place)), place in self._codes

    def _strength(self, row: _Suspect) -> int:
        if row.label is None:
            return -1
        return self._vocabulary.strength(self._text(row.position, row.label))

    def _says_so(self, row: _Suspect) -> bool:
        """Return whether a row's label makes it a total, whatever its numbers."""
        if row.label is None:
            return False
        strength = self._strength(row)
        # A count may stand under any header, and a total of Actividades has its year.
        names = {place for place, text in row.words.items() if not text.isdecimal()}
        if row.lacks & self._required and (not names or strength > Strength.WORD):
            return True
        if strength == Strength.MARK or row.label not in self._declared:
            return False
        optional_codes = self._codes - self._required
        if row.label in optional_codes or row.label in self._quantities:
            return True
        if strength == Strength.WORD:
            return False
        return self._lacks_a_usual_code(row) or self._label_is_its_only_name(row, names)

    def _lacks_a_usual_code(self, row: _Suspect) -> bool:
        """Return whether it lacks a code, not of a person, that half of the rows or more have."""
        for place in row.lacks & self._codes:
            is_usual = 2 * len(self._blanks[place]) <= len(self._body)
            if is_usual and not self._declared[place].is_personal:
                return True
        return False

    def _label_is_its_only_name(self, row: _Suspect, names: set[int]) -> bool:
        """Return whether the label stands in for the name that a record must have.

        `names` are the places of the row's other words.
        """
        if row.position == 0 or row.label not in self._required or names & self._required:
            return False
        if self._is_listing:
            return not names
        # With a single number beside it, «Presupuesto total» may be just a fund's name.
        has_several = len(self._numbers(row.position, self._quantities)) > 1
        needed = Strength.GENERIC if has_several else Strength.BARE
        return self._strength(row) >= needed

    def _rows_added(self, row: _Suspect, step: int) -> int:
        """Return how many neighbours in one direction the row adds up, or 0."""
        if row.label is None and not row.lacks and row.words:
            return self._every_column_added(row) if step == _UP else 0
        first = next(self._neighbours(row, step), None)
        if first is None or not self._agrees(row, first):
            return 0
        if not row.lacks:
            # In a sheet of numbers alone, a row without words is like all the others.
            stands_out = row.label is not None or any(
                self._text(first, place) for place in self._descriptive
            )
            return self._whole_group_added(row, step) if stands_out else 0
        if row.label is None and not any(self._text(first, place) for place in row.lacks):
            return 0
        return self._any_run_adding_up(row, step)

    def _any_run_adding_up(self, row: _Suspect, step: int) -> int:
        """Return the length of the first run that one of the row's numbers adds up, or 0."""
        undeclared = self._body.columns.keys() - self._declared.keys()
        totals = self._numbers(row.position, self._quantities) or self._numbers(
            row.position, undeclared
        )
        runs = (
            self._run_adding_up(row, step, place, mark, total)
            for place, by_mark in totals.items()
            for mark, total in by_mark.items()
            if total or row.label is not None or not row.words
        )
        return next(filter(None, runs), 0)

    def _run_adding_up(self, row: _Suspect, step: int, place: int, mark: str, total: float) -> int:
        """Return the length of the run whose sum, or whose count, is the total. 0 if none is."""
        is_no_record = bool(row.lacks & self._required)
        # A row that could be a record must add up its whole group, and not just a part.
        may_stop_short = is_no_record or row.label is not None
        length, every_row, distinct_rows = 0, 0.0, 0.0
        seen = set()  # a section may be listed for each of its teachers, and added once
        for other in self._neighbours(row, step):
            if not self._agrees(row, other) or (distinct_rows > total + 1 and length > total):
                break
            if other - step in self._found and length and _is_among(total, every_row):
                return length  # another group starts here
            amount = _readings(self._body.columns[place][other]).get(mark, 0.0)
            identity = (amount, *(self._text(other, code) for code in self._codes))
            length += 1
            every_row += amount
            if identity not in seen or not self._codes & row.lacks:
                distinct_rows += amount
            seen.add(identity)
            if may_stop_short and _is_among(total, every_row, distinct_rows):
                return length
        if _is_among(total, every_row, distinct_rows):
            return length
        is_count = is_no_record and total == len(self._group(row, step, most=length + 1))
        return int(total) if is_count else 0

    def _every_column_added(self, row: _Suspect) -> int:
        """Return the number of rows above a last one that sums them in three columns or more."""
        totals = self._numbers(row.position, self._quantities)
        if len(row.words) > 1 or len(totals) < _FEWEST_OF_A_KIND:
            return 0
        above = list(self._neighbours(row, _UP))
        sums = 0
        for place, by_mark in totals.items():
            cells = [_readings(self._body.columns[place][other]) for other in above]
            for mark, total in by_mark.items():
                amounts = [cell.get(mark, 0.0) for cell in cells]
                if len(set(amounts) - {0}) > 1 and _is_among(total, sum(amounts)):
                    sums += 1
                    break
        return len(above) if sums >= _FEWEST_OF_A_KIND else 0

    def _whole_group_added(self, row: _Suspect, step: int) -> int:
        """Return the size of the row's group, if one number is its sum and no other is amiss."""
        first = next(self._neighbours(row, step))
        if row.label is not None and self._text(first, row.label) == self._text(
            row.position, row.label
        ):
            return 0  # the label is a value that many rows have
        group = self._group(row, step) if self._numbers(row.position, self._quantities) else []
        if len(group) < 2:
            return 0
        is_mean = row.label is not None and "promedio" in self._text(row.position, row.label)
        has_total, means = False, 0
        for place, by_mark in self._numbers(row.position, self._quantities).items():
            cells = [_readings(self._body.columns[place][other]) for other in group]
            is_possible = False
            for mark, total in by_mark.items():
                amounts = [cell.get(mark, 0.0) for cell in cells]
                mean = sum(amounts) / len(amounts)
                is_total = _is_among(total, mean if is_mean else sum(amounts))
                has_total |= is_total and total != 0
                is_average = len(set(amounts)) > 1 and _is_among(total, mean)
                means += is_average and mark == min(by_mark)
                is_possible |= is_total or min(amounts) <= total <= max(amounts)
            if not is_possible:
                return 0
        return len(group) if has_total or means >= _FEWEST_OF_A_KIND else 0

    def _group(self, row: _Suspect, step: int, most: int | None = None) -> list[int]:
        """Return its group's rows as far as the next total; all, if that is its neighbour."""
        group: list[int] = []
        is_grand_total = row.position + step in self._found
        for other in islice(self._neighbours(row, step), most):
            is_past_a_total = bool(group) and other - step in self._found
            if not self._agrees(row, other) or (is_past_a_total and not is_grand_total):
                break
            group.append(other)
        return group

    def _neighbours(self, row: _Suspect, step: int) -> Iterator[int]:
        end = len(self._body) if step == _DOWN else -1
        return (
            position
            for position in range(row.position + step, end, step)
            if position not in self._found
        )

    def _agrees(self, row: _Suspect, other: int) -> bool:
        """Return whether the other row has the suspect's words, but for one that may be a label."""
        differing = []
        for place, text in row.words.items():
            theirs = self._text(other, place)
            if theirs != text and (theirs or place not in self._filled_later):
                differing.append(place)
        if not differing:
            return True
        if len(differing) > 1 or row.label is not None or not self._is_listing:
            return False
        (place,) = differing
        if place in self._codes:  # another code is another thing, unless it only adds to this one
            return self._text(other, place) in row.words[place].split()
        column = self._declared[place]
        return len(row.words) == 1 or not (column.decides or column.is_personal)

    def _discard_coincidences(self, rows: Sequence[_Suspect], runs: Mapping[int, int]) -> None:
        """Take back the rows that may add up by chance. `runs` says how many rows each adds up."""
        alike = Counter(row.shape for row in rows)
        adding = Counter(row.shape for row in rows if row.position in self._found)
        long_runs = Counter(row.shape for row in rows if runs.get(row.position, 0) > 1)
        for row in rows:
            if row.position in runs:
                share = adding[row.shape] / alike[row.shape]
                if not self._is_sure(row, runs[row.position], share, long_runs[row.shape]):
                    self._found.remove(row.position)

    def _is_sure(self, row: _Suspect, length: int, share: float, long_runs: int) -> bool:
        """Return whether a row that adds up `length` neighbours is a total.

        Of the rows of its shape, `share` add up too, and `long_runs` add up more than one row.
        """
        strength = self._strength(row)
        if strength > Strength.MARK:
            return length > 1 or strength > Strength.WORD
        if row.label is not None:
            return share >= 0.5 and long_runs > 0
        if row.lacks & self._required or not row.words:
            return (share >= 0.5 or length > 2) and not self._may_be_a_record(row)
        if not row.lacks:
            return True
        return self._is_a_pattern(row, share, long_runs) and not self._may_be_a_record(row)

    def _is_a_pattern(self, row: _Suspect, share: float, long_runs: int) -> bool:
        """Return whether enough rows add up, of a shape that lacks only what a record may lack."""
        if row.lacks & self._codes:
            return share >= 0.5 and long_runs >= 1
        # With all its codes it looks like any section, and equal sections are common.
        return share >= 0.8 and long_runs >= _FEWEST_OF_A_KIND

    def _may_be_a_record(self, row: _Suspect) -> bool:
        """Return whether the row says too much of its own to be a subtotal."""
        if self._is_listing:
            return any(self._declared[place].is_personal for place in row.words)
        return len(row.words) > 1

    def _add_twins(self, rows: Sequence[_Suspect]) -> None:
        """Add the rows that look just like the totals, although their numbers do not add up."""

        def look(row: _Suspect) -> object:
            if row.label is None:
                return row.shape
            # «Total IS01» and «Total IS02» look alike.
            is_named = self._strength(row) == Strength.OF_A_NAME
            return row.shape, None if is_named else self._text(row.position, row.label)

        looks = {row.position: look(row) for row in rows}
        alike = Counter(looks.values())
        totals = Counter(looks[position] for position in self._found)
        for row in rows:
            count, everyone = totals[looks[row.position]], alike[looks[row.position]]
            if self._strength(row) > Strength.WORD:
                is_twin = count > 0
            elif row.label is not None:
                is_twin = count > 1 and 2 * count >= everyone
            else:
                is_usual = count >= max(_FEWEST_OF_A_KIND, 0.8 * everyone)
                is_twin = is_usual and bool(row.lacks & self._codes)
            if is_twin:
                self._found.add(row.position)
        if totals and self._is_listing:
            last = rows[-1]
            if not last.words and last.position == len(self._body) - 1:
                self._found.add(last.position)

    def _numbers(self, position: int, places: Iterable[int]) -> dict[int, dict[str, float]]:
        found = {place: _readings(self._body.columns[place][position]) for place in places}
        return {place: by_mark for place, by_mark in found.items() if by_mark}

    def _text(self, position: int, place: int) -> str:
        cell = self._body.columns[place][position]
        return fold(cell if type(cell) is str else shown(cell))


def _holds_numbers(column: AnyColumn, cells: Iterable[Cell]) -> bool:
    if isinstance(column.kind, Anything):
        return all(is_blank(cell) or _readings(cell) for cell in cells)
    return column.is_quantity


def _readings(cell: Cell) -> dict[str, float]:
    """Return a cell's number under each decimal mark that fits it."""
    if isinstance(cell, Percent):
        cell = 100 * cell.fraction
    elif (hours := hours_in(cell)) is not None:
        cell = hours
    if isinstance(cell, int | float):
        return dict.fromkeys(".,", cell) if math.isfinite(cell) else {}
    return {} if is_blank(cell) else readings(without_unit(unwrapped(shown(cell))))


def _is_among(total: float, *sums: float) -> bool:
    return any(math.isclose(each, total, abs_tol=0.01) for each in sums)
