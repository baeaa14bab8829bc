"""Writing VBA source that any code page reads alike."""

import re

_LITERAL = re.compile(r'"(?:[^"\n]|"")*"|\'.*')
_PIECE = 120  # characters; each beyond ASCII takes about 20, and a statement at most 25 lines


def literal(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def long_literal(text: str) -> str:
    """Return the text over several lines, since one holds at most 1,023 characters."""
    pieces = [text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]
    return " & _\n        ".join(map(literal, pieces))


def portable(source: str) -> str:
    """Rewrite text beyond ASCII as ChrW calls, since a module is in the system's code page."""

    def escaped(token: re.Match[str]) -> str:
        if token[0].startswith("'"):
            return token[0].encode("ascii", "replace").decode()
        return re.sub(r"[^ -~]", _character, token[0])

    return _LITERAL.sub(escaped, source).replace("\n", "\r\n")


def _character(match: re.Match[str]) -> str:
    units = memoryview(match[0].encode("utf-16-le", "surrogatepass")).cast("H")
    return '" & ' + " & ".join(f"ChrW({unit})" for unit in units) + ' & "'
