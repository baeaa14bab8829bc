"""The jobs' cell formulas as xlwings calls them: `formulas.PRIORIDAD`, for instance.

Each is made when it is first asked for, so that Python imports only the job that it belongs to.
"""

import inspect
from collections.abc import Callable
from functools import cache
from typing import Any

from claustro import jobs
from claustro.excel.boxes import Box
from claustro.excel.com_values import cells_of
from claustro.excel.library import Accessor, Pipeline, xw
from claustro.excel.reading import read_area
from claustro.files import fault_log
from claustro.jobs.formula_arguments import LONGEST_TEXT, PREFIX, Argument, CellFunction, rows_of
from claustro.tables.grid import Area


class _AsArea(Accessor):
    """Reads a range as a button reads a sheet, so that percentages and errors stay such."""

    @classmethod
    def reader(cls, options: Any) -> Pipeline:
        def read(context: Any) -> None:
            if context.range is not None:
                context.value = read_area(context.range.sheet, _box_of(context.range))

        return Pipeline([read])


def __getattr__(name: str) -> Callable[..., Any]:
    return exposed(name)


@cache
def exposed(name: str) -> Callable[..., Any]:
    """Return the formula of this name, ready for xlwings. Raises AttributeError if none has it."""
    for manifest in jobs.manifests():
        if name in manifest.formulas:
            return _for_xlwings(manifest.load(f"formulas:{name}"))
    raise AttributeError(name)


def _for_xlwings(function: CellFunction) -> Callable[..., Any]:
    def answer(*values: object) -> object:
        try:
            return function(*map(_argument_of, values))
        except Exception as error:
            where = fault_log.record(error, f"formula {function.name}")
            return f"{PREFIX}error interno ({type(error).__name__}). {where}"[:LONGEST_TEXT]

    # xlwings reads the arguments from the signature, and would take annotations for converters.
    parameters = inspect.signature(function.rows).parameters.values()
    bare = [parameter.replace(annotation=parameter.empty) for parameter in parameters]
    vars(answer)["__signature__"] = inspect.Signature(bare)
    answer.__name__, answer.__annotations__ = function.name, {}
    decorated: Callable[..., Any] = answer
    for name in function.arguments:
        decorated = xw.arg(name, _AsArea)(decorated)
    return xw.func(decorated)


def _argument_of(value: Any) -> Argument:
    if value is None or isinstance(value, Area | float):
        return value
    return Area(cells_of(rows_of(value)))


def _box_of(cells: xw.Range) -> Box:
    top, left = cells.row - 1, cells.column - 1
    height, width = cells.shape
    return Box(top, left, top + height - 1, left + width - 1)
