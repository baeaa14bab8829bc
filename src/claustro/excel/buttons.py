"""What each button does. Each returns its one message, or nothing."""

from collections.abc import Callable, Mapping
from functools import partial

import xlwings as xw

from claustro.excel.computing import audit_rules, evaluate_fis, run_analysis, run_job, validate
from claustro.excel.press import Press
from claustro.excel.saving import copy_without_names, export_model, import_csv, new_workbook

ACTIONS: Mapping[str, Callable[[xw.Book, Press], str]] = {
    "blank": partial(new_workbook, "cargos", False),
    "example": partial(new_workbook, "cargos", True),
    "blankGoals": partial(new_workbook, "metas", False),
    "exampleGoals": partial(new_workbook, "metas", True),
    "blankWorkforce": partial(new_workbook, "personal", False),
    "exampleWorkforce": partial(new_workbook, "personal", True),
    "blankModel": partial(new_workbook, "modelo", False),
    "exampleModel": partial(new_workbook, "modelo", True),
    "import": import_csv,
    "export": export_model,
    "validate": validate,
    "allocate": partial(run_job, "cargos"),
    "circulate": copy_without_names,
    "scenarios": partial(run_analysis, "escenarios"),
    "future": partial(run_analysis, "futuro"),
    "firmness": partial(run_analysis, "firmeza"),
    "rises": partial(run_analysis, "mejoras"),
    "audit": audit_rules,
    "evaluate": evaluate_fis,
    "plan": partial(run_job, "metas"),
    "design": partial(run_job, "personal"),
    "solve": partial(run_job, "modelo"),
}
