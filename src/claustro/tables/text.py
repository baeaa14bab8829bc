"""Comparing what users type, and writing lists in Spanish."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

from claustro.tables.sentence import joined, say

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff"
    "\ud800-\udfff\ufffe\uffff]"
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_PUNCTUATION = re.compile(r"[\W_]+")
_NUMERALS = re.compile(r"\d+|\b[ivx]{1,4}\b")
_SMALL_WORDS = {"de", "del", "el", "en", "la", "las", "los", "por", "y"}
_UNIT_WORDS = {"departamento", "depto", "dpto"}
_TOTAL_WORDS = {"total", "totales", "subtotal"}


def tidy(text: str) -> str:
    """Return the text without invisible characters, and with single spaces between its words."""
    if not text.isprintable():
        text = _INVISIBLE.sub("", text)
    return " ".join((text if text.isascii() else unicodedata.normalize("NFC", text)).split())


@lru_cache(maxsize=1 << 16)
def fold(name: str) -> str:
    """Return a name's key: case, accents and spacing do not count, but «C++» is not «C#»."""
    key = tidy(name).casefold()
    return key if key.isascii() else _ACCENTS.sub("", unicodedata.normalize("NFKD", key))


@lru_cache(maxsize=1 << 12)
def label_key(label: str) -> str:
    """Return a header's or a choice's key, in which punctuation does not count: «D.E.» is «de»."""
    return _PUNCTUATION.sub("", fold(label)) or fold(label)


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    """Return the one candidate that `name` misspells or abbreviates, if there is just one.

    Looking alike is not enough: «Ecología» is no slip for «Geología», nor «IS031» for «IS032».
    """
    by_key = {fold(candidate): candidate for candidate in sorted(candidates)}
    key = fold(name)
    for is_near in (_differs_in_signs, _is_slip, _is_abbreviation):
        near = [other for other in by_key if is_near(key, other)]
        if near:
            return by_key[near[0]] if len(near) == 1 else None
    return None


def words_of(text: str) -> list[str]:
    """Return the words that carry a name's meaning, in lower case and without accents."""
    return [word for word in _PUNCTUATION.split(fold(text)) if word and word not in _SMALL_WORDS]


def _differs_in_signs(one: str, other: str) -> bool:
    """Tell whether only punctuation, small words or zeros before a number tell them apart."""
    return _bare(one) == _bare(other) != ""


@lru_cache(maxsize=1 << 16)
def _bare(key: str) -> str:
    words = [word for word in words_of(key) if word not in _UNIT_WORDS]
    return re.sub(r"(?<!\d)0+(?=\d)", "", "".join(words))


def _is_slip(one: str, other: str) -> bool:
    """Tell whether one letter is missing, extra, changed or swapped; or two, in a long name."""
    if abs(len(one) - len(other)) > 2 or min(len(one), len(other)) < 3:
        return False
    if _NUMERALS.findall(one) != _NUMERALS.findall(other):
        return False
    start = _shared_start(one, other)
    end = _shared_start(one[start:][::-1], other[start:][::-1])
    ours, theirs = one[start : len(one) - end], other[start : len(other) - end]
    if max(len(ours), len(theirs)) <= 1 or (len(ours) == 2 and ours == theirs[::-1]):
        return True
    from difflib import SequenceMatcher

    return start > 1 and SequenceMatcher(None, one, other).ratio() > 0.9


def _shared_start(one: str, other: str) -> int:
    differing = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _is_abbreviation(one: str, other: str) -> bool:
    """Tell whether the words of either are cut short, or `one` lacks the last ones."""
    short, full = sorted((words_of(one), words_of(other)), key=lambda words: len("".join(words)))
    return (
        len("".join(short)) > 3
        and len(short) <= len(full)
        and len(words_of(one)) <= len(words_of(other))  # added words add meaning
        and _NUMERALS.findall(one) == _NUMERALS.findall(other)
        and not _TOTAL_WORDS & set(full)
        and all(map(str.startswith, full, short))
    )


def did_you_mean(name: str, candidates: Iterable[str]) -> str:
    """Return «¿Quiso decir…? », to open a remedy with, or nothing if no candidate is near."""
    match = nearest(name, candidates)
    return say("¿Quiso decir «{}»? ", match) if match else ""


def listed(items: Sequence[str], conjunction: str = "y") -> str:
    """Return «a, b y c», with «e» and «u» where Spanish asks for them."""
    if len(items) < 2:
        return joined("", items)
    sound = label_key(items[-1][:8])
    if conjunction == "y" and re.match("h?i(?![aeou])", sound):
        conjunction = "e"
    elif conjunction == "o" and re.match("h?o", sound):
        conjunction = "u"
    return joined(f" {conjunction} ", [joined(", ", items[:-1]), items[-1]])


def quoted(items: Iterable[str], conjunction: str = "y", most: int = 12) -> str:
    """Return the items in «» as a list, whose end past `most` is told as «3 más»."""
    names = [say("«{}»", item) for item in items]
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1} más"]
    return listed(names, conjunction)


def counted(count: int, one: str, many: str) -> str:
    """Return the count with its noun: «1 fila» or «3 filas»."""
    noun = one if count == 1 else many
    return f"{count} {noun}"
