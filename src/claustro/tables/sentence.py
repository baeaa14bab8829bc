"""A sentence that keeps our own words apart from the values that were put into them.

    say("La materia «{}» tiene {} horas por semana.", code, hours)

It is a `str`, and shows as the f-string would. But problems can be grouped, and people hidden, by
its values, whatever its wording. `+` and `joined` keep the parts; an f-string and the other
methods of `str` lose them. A plain `str` counts as our own words, and must hold no user's text.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Self


class Inserted(NamedTuple):
    """A value in a sentence."""

    text: str
    is_quoted: bool  # it stands between «», as a name from the user's data does

    @property
    def is_particular(self) -> bool:
        """Whether it is a name, a number or a cell: what two cases of one cause may differ in."""
        return self.is_quoted or any(map(str.isdigit, self.text))


class Sentence(str):
    """A text with its parts: our words as `str`, and each value as `Inserted`."""

    parts: tuple[str | Inserted, ...]

    def __new__(cls, parts: Iterable[str | Inserted]) -> Self:
        parts = tuple(parts)
        texts = (part.text if isinstance(part, Inserted) else part for part in parts)
        sentence = super().__new__(cls, "".join(texts))
        sentence.parts = parts
        return sentence

    def __getnewargs__(self) -> tuple[tuple[str | Inserted, ...]]:  # type: ignore[override]
        return (self.parts,)

    def __add__(self, other: str) -> "Sentence":
        return Sentence([*self.parts, *parts_of(other)])

    def __radd__(self, other: str) -> "Sentence":
        return Sentence([*parts_of(other), *self.parts])


def say(template: str, *values: object) -> str:
    """Return the template, as a `Sentence`, with a value in place of each pair of braces.

    A value that is itself a sentence keeps its own parts, unless the template quotes it whole.
    """
    first, *following = template.split("{}")
    parts: list[str | Inserted] = [first]
    open_quotes = first.count("«") - first.count("»")
    for value, words in zip(values, following, strict=True):
        if isinstance(value, Sentence) and not open_quotes:
            parts += value.parts
        else:
            parts.append(Inserted(str(value), is_quoted=open_quotes > 0))
        parts.append(words)
        open_quotes += words.count("«") - words.count("»")
    return Sentence(parts)


def joined(separator: str, texts: Iterable[str]) -> str:
    """Return what `separator.join(texts)` does. A text that is not a sentence becomes a value."""
    items = list(texts)
    return say(separator.join(["{}"] * len(items)), *items)


def parts_of(text: str) -> tuple[str | Inserted, ...]:
    """Return a sentence's parts. A plain text has one, which is our own words."""
    return text.parts if isinstance(text, Sentence) else (text,)


def shape_of(text: str) -> str:
    """Return the text without its names and numbers, which is equal for the cases of one cause."""
    return str(with_values(text, lambda value: "" if value.is_particular else value.text))


def with_values(text: str, change: Callable[[Inserted], str]) -> str:
    """Return the text with what `change` gives in place of each value. Our words stay."""
    return Sentence(
        part._replace(text=change(part)) if isinstance(part, Inserted) else part
        for part in parts_of(text)
    )
