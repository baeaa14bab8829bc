"""Which area of a department each post would best go to."""

import heapq
from collections.abc import Iterable, Iterator, Sequence

from claustro.faculty.records.deficit import AreaBalance


def neediest_areas(areas: Sequence[AreaBalance], sizes: Iterable[float]) -> Iterator[str]:
    """Yield, for a post of each size in turn, the area that still lacks most professors."""
    # A heap gives its least entry, so each area enters with minus what it lacks.
    balances = [(-round(area.gap, 9), area.name) for area in areas]
    heapq.heapify(balances)
    for size in sizes:
        balance, name = balances[0]
        heapq.heapreplace(balances, (round(balance + size, 9), name))
        yield name
