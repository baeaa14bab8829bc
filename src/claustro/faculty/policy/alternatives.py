"""The two policies that a workbook can have, whichever of them is in force."""

from collections.abc import Sequence
from typing import NamedTuple

from claustro.faculty.policy.policy import Cases, Policy
from claustro.faculty.policy.reading import read_policy
from claustro.faculty.sheets.methods import BAREMO, INFERENCE, MAMDANI, POINT_SUM, SUGENO
from claustro.faculty.workbook import FacultyBook
from claustro.tables.constants import Constants
from claustro.tables.problems import Problem


class Alternative(NamedTuple):
    """A policy, or the errors that keep the workbook from having it."""

    policy: Policy | None
    errors: Sequence[Problem] = ()


def baremo_of(book: FacultyBook, constants: Constants, observed: Cases) -> Alternative:
    """Return the workbook's baremo. There is none if Criterios lacks a Peso or a Tope.

    Nothing is reported to the book, and the constants stay as they are.
    """
    return _under(BAREMO, book, constants, observed)


def fuzzy_policy_of(book: FacultyBook, constants: Constants, observed: Cases) -> Alternative:
    """Return the policy of the workbook's sets and rules, or else the paper's or the proposed one.

    Under Baremo no constant says how they are evaluated, so it takes the first inference that they
    admit. Nothing is reported to the book.
    """
    if constants[INFERENCE] != BAREMO:
        return _read_apart(book, constants, observed)
    failures = []
    for inference in (MAMDANI, SUGENO, POINT_SUM):
        found = _under(inference, book, constants, observed)
        if found.policy:
            return found
        failures.append(found)
    return failures[0]


def _under(inference: str, book: FacultyBook, constants: Constants, observed: Cases) -> Alternative:
    return _read_apart(book, constants_with(constants, inference), observed)


def _read_apart(book: FacultyBook, constants: Constants, observed: Cases) -> Alternative:
    apart = book.with_tables({})
    policy = read_policy(apart, constants, observed)
    if apart.problems.errors:
        return Alternative(None, apart.problems.errors)
    return Alternative(policy)


def constants_with(constants: Constants, inference: str) -> Constants:
    """Return a copy of the constants' values, with another Inferencia."""
    changed = Constants(constants.sheet)
    for parameter in constants.sheet.parameters:
        changed.set(parameter, constants.get(parameter))
    changed.set(INFERENCE, inference)
    return changed
