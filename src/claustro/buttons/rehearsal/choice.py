"""The files and the answers that Comprobar gives a button, in place of a user's."""

from collections.abc import Sequence
from pathlib import Path

_NAME = "elegidos.txt"


def choose(folder: Path, files: Sequence[Path] | None) -> None:
    """Record the files for the next button. None records no choice."""
    if files is None:
        (folder / _NAME).unlink(missing_ok=True)
    else:
        (folder / _NAME).write_text("\n".join(map(str, files)), encoding="utf-8")


def agree(question: str) -> bool:
    """Answer yes, since the workbooks are Comprobar's own and nobody is there to be asked."""
    return True


def chosen(folder: Path) -> list[Path] | None:
    if not (folder / _NAME).exists():
        return None
    return [Path(line) for line in (folder / _NAME).read_text(encoding="utf-8").splitlines()]
