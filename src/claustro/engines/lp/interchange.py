"""Programmes as MPS and CPLEX LP text, which HiGHS reads and writes for us."""

import math
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager
from pathlib import Path
from unicodedata import normalize

import highspy

from claustro.engines.lp.model import Model, Row, SolverFailure, Variable
from claustro.engines.lp.programme import Programme
from claustro.engines.lp.solvers import highs
from claustro.scratch import scratch_folder

_LEAST_COEFFICIENT = 1e-12  # HiGHS cannot be told to keep less
_LONGEST_NAME = 60  # CBC's LP reader stops at 100
# In an LP file these would start a section, stand for a number or be taken for an exponent.
_RESERVED = re.compile(
    r"(min|max)(imi[sz]e|imum)?$|(st|subject|such|to|bounds?|free|end|sos|obj)$|\d|e\d*$|inf|nan"
    r"|(bin(ary|aries)?|gen(erals?)?|int(egers?)?|semis?|rhs|ranges?|rows|columns|name)$",
    re.IGNORECASE,
)
_SECTIONS = {
    "min": "Minimize",
    "max": "Maximize",
    "st": "Subject To",
    "bounds": "Bounds",
    "bin": "Binaries",
    "gen": "Generals",
    "end": "End",
}
_LINEAR_KINDS = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
_CURRENT_FOLDER = threading.Lock()


class Unreadable(Exception):
    """HiGHS would reject the text or skip a part of it. The argument is its log line."""


class NotLinear(Exception):
    """The text holds a quadratic term or a semicontinuous variable."""


def parse(text: str, suffix: str) -> Programme:
    """Return the programme in a text whose `suffix` is ".mps" or ".lp".

    Raises Unreadable or NotLinear.
    """
    reader = _read(text, suffix)
    lp = reader.getLp()
    kinds = list(lp.integrality_) or [highspy.HighsVarType.kContinuous] * lp.num_col_
    if reader.getHessianNumNz() or any(kind not in _LINEAR_KINDS for kind in kinds):
        raise NotLinear
    if len(set(lp.col_names_)) != lp.num_col_ or len(set(lp.row_names_)) != lp.num_row_:
        raise Unreadable("same name")

    wholes = [kind == highspy.HighsVarType.kInteger for kind in kinds]
    variables = list(map(Variable, lp.col_lower_, lp.col_upper_, wholes))
    # PuLP states its sense only in a comment, which HiGHS skips.
    says_maximise = text.startswith("*SENSE:Maximize") and "OBJSENSE" not in text
    return Programme(
        model=Model(variables, _rows(lp)),
        objective=_objective(lp),
        variable_names=lp.col_names_,
        row_names=[name.replace("HiGHS_R", "fila_") for name in lp.row_names_],
        maximise=says_maximise or lp.sense_ == highspy.ObjSense.kMaximize,
        offset=lp.offset_,
    )


def _read(text: str, suffix: str) -> highspy.Highs:
    """Return a HiGHS that has read all of the text. Raises Unreadable."""
    with _model_file(suffix) as path:
        path.write_text(text + "\n", encoding="utf-8")
        log: list[str] = []
        reader = highs.instance()
        reader.setOptionValue("output_flag", True)
        reader.setOptionValue("log_to_console", False)
        reader.setOptionValue("small_matrix_value", _LEAST_COEFFICIENT)
        reader.setOptionValue("large_matrix_value", math.inf)
        reader.cbLogging.subscribe(lambda event: log.append(event.message.strip()))
        status = reader.readModel(str(path))
    for line in log:
        if re.match("ERROR|WARNING.*(ignor|same name)", line):
            raise Unreadable(line.replace(str(path), ""))
    if status == highspy.HighsStatus.kError:
        raise Unreadable("")
    return reader


def _rows(lp: highspy.HighsLp) -> list[Row]:
    """Return the rows, labelled by their index, of a matrix that HiGHS holds by column."""
    terms: list[dict[int, float]] = [{} for _ in range(lp.num_row_)]
    # Read once: each access copies the whole array.
    starts = lp.a_matrix_.start_
    rows = lp.a_matrix_.index_
    values = lp.a_matrix_.value_
    for column in range(lp.num_col_):
        for entry in range(starts[column], starts[column + 1]):
            terms[rows[entry]][column] = values[entry]
    return list(map(Row, terms, lp.row_lower_, lp.row_upper_, range(lp.num_row_)))


def _objective(lp: highspy.HighsLp) -> dict[int, float]:
    return {column: float(cost) for column, cost in enumerate(lp.col_cost_) if cost}


def as_text(programme: Programme, suffix: str) -> str:
    """Return the programme as the text of a file whose `suffix` is ".mps" or ".lp".

    Its names are changed to ones that other solvers accept. Raises SolverFailure.
    """
    rows = [
        (name, _writable(row))
        for name, row in zip(programme.row_names, programme.model.rows, strict=True)
        if math.isfinite(row.lower) or math.isfinite(row.upper)
    ]
    model = Model(programme.model.variables, [row for _, row in rows])
    lp = highs.as_highs(model, programme.objective)
    row_names = [name for name, _ in rows]
    names = _portable([*programme.variable_names, *row_names])
    lp.col_names_ = names[: lp.num_col_]
    lp.row_names_ = names[lp.num_col_ :]
    lp.model_name_ = "claustro"
    lp.offset_ = programme.offset
    if programme.maximise:
        lp.sense_ = highspy.ObjSense.kMaximize
    writer = highs.instance()
    writer.setOptionValue("small_matrix_value", _LEAST_COEFFICIENT)
    writer.setOptionValue("large_matrix_value", math.inf)
    with _model_file(suffix) as path:
        if highspy.HighsStatus.kError in (writer.passModel(lp), writer.writeModel(str(path))):
            raise SolverFailure("HiGHS did not write the model")
        text = path.read_text(encoding="ascii")
    if suffix == ".mps":
        return text.lstrip()
    # CBC takes HiGHS's short section names, and its empty sections, for variables.
    text = re.sub(r"^(bounds|bin|gen|semi)\n(?=\S)", "", text, flags=re.MULTILINE)
    for short, full in _SECTIONS.items():
        text = re.sub(f"^{short}$", full, text, flags=re.MULTILINE)
    return text


def _writable(row: Row) -> Row:
    """Return the row with a term at least, and scaled up if HiGHS would drop a coefficient."""
    if not row.terms:
        return row._replace(terms={0: 0.0})
    least = min((abs(value) for value in row.terms.values() if value), default=1.0)
    if least > _LEAST_COEFFICIENT:
        return row
    factor = 10.0 ** -math.floor(math.log10(least))
    terms = {column: value * factor for column, value in row.terms.items()}
    return Row(terms, row.lower * factor, row.upper * factor, row.label)


@contextmanager
def _model_file(suffix: str) -> Iterator[Path]:
    """Yield an ASCII path for a temporary file: on Windows, HiGHS can open no other.

    Where the folder's own path is not ASCII, it becomes the current folder meanwhile. Neither the
    ANSI code page nor 8.3 names would do: one lacks most letters, and the others may be off.
    """
    with scratch_folder() as folder:
        file = Path(f"model{suffix}")
        if str(folder).isascii():
            yield folder / file
        else:
            with _CURRENT_FOLDER, chdir(folder):
                yield file


def _portable(names: Sequence[str]) -> list[str]:
    """Return the names in ASCII letters, digits and «_», all different whatever their case."""
    taken: set[str] = set()
    result = []
    for name in names:
        plain = normalize("NFKD", name).encode("ascii", "ignore").decode()
        plain = _shortened(re.sub(r"\W+", "_", plain).strip("_"))
        if not plain or _RESERVED.match(plain):
            plain = f"x_{plain}"
        unique = plain
        number = 1
        while unique.lower() in taken:
            number += 1
            unique = f"{plain}_{number}"
        taken.add(unique.lower())
        result.append(unique)
    return result


def _shortened(name: str) -> str:
    """Return a name cut to length, but for a final year, which may be all that tells it apart."""
    year = name[-5:] if re.fullmatch(r"_\d{4}", name[-5:]) else ""
    return name.removesuffix(year)[: _LONGEST_NAME - len(year)] + year
