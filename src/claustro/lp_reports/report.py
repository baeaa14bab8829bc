"""A study as a report. The job adds only its own view of the solution."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from claustro.engines.lp.diagnosis.repairs import Repair
from claustro.engines.lp.interchange import as_text
from claustro.engines.lp.model import Floats, Status
from claustro.engines.lp.optimum import Optimum, last_step
from claustro.engines.lp.programme import Programme
from claustro.lp_reports import conflict_report, fuzzy_report, price_report, repair_report, sheets
from claustro.lp_reports.analysis import Diagnosis, Recommendation, Study
from claustro.lp_reports.conflict_table import CONFLICT
from claustro.lp_reports.solving import EVEN_SIZES, SOLUTION, SOLVER, STATES
from claustro.lp_reports.subject import priorities_verdict, shown_value
from claustro.reports.report import Report
from claustro.reports.result_table import Precise, ResultTable
from claustro.reports.shared_tables import WARNINGS, summary_table
from claustro.tables.constants import Constants
from claustro.tables.number_text import figure, significant
from claustro.tables.problems import Problem, Problems, in_sheet_order
from claustro.tables.schema.sheet import Value
from claustro.tables.schema.table import Table
from claustro.tables.text import listed, quoted

RESULT_NAMES = (
    CONFLICT,
    repair_report.REPAIRS,
    repair_report.LEAST_CHANGE,
    fuzzy_report.SWEEP,
    fuzzy_report.TOLERANCES,
    fuzzy_report.COMPROMISES,
    conflict_report.AGGREGATION,
    conflict_report.TIGHTENING,
    price_report.SHADOW_PRICES,
    price_report.COST_RANGES,
    WARNINGS,
)
_WORKINGS = (
    conflict_report.AGGREGATION,
    conflict_report.TIGHTENING,
    price_report.SHADOW_PRICES,
    price_report.COST_RANGES,
)
SOURCE = (
    "Canós, Domingo y Liern, «Diseño de una plantilla laboral óptima mediante técnicas borrosas»."
)
ADDED = (
    "El artículo da los tres diagnósticos y el barrido. Las reparaciones, las tolerancias, "
    "los precios sombra y la regla para elegir el grado son de Claustro."
)

_Rows = list[tuple[str, Value]]


@dataclass(frozen=True)
class Reporter:
    """Writes a study's report, and adds its warnings to `problems`."""

    study: Study
    constants: Constants
    problems: Problems
    facts: Sequence[tuple[str, Value]] = ()  # the job's own rows of Resumen, after the cost
    source: str = SOURCE

    def report(
        self,
        title: str,
        inputs: Sequence[Table],
        own_tables: Callable[[Recommendation, Floats, str], Sequence[ResultTable]],
    ) -> Report:
        """Return the report: the job's own tables, the summary, and the shared tables.

        `own_tables` is called only if there is a solution, with it and a line that sums it up.
        """
        study = self.study
        values = study.chosen.optimum.values
        self._warn_if_not_optimal()
        rows = [*self._outcome_rows(), *self._method_rows()]
        own = [] if values is None else own_tables(study.chosen, values, self._lead())
        warnings = in_sheet_order(self.problems.warnings)
        rows += [
            (SOLVER.name, listed(study.solvers)),
            ("Avisos", len(warnings)),
            ("Método", self.source),
            ("Lo que añade Claustro", ADDED),
        ]
        summary = summary_table("Resumen", rows)
        tables = sorted(self._tables(), key=lambda table: RESULT_NAMES.index(table.name))
        # The first table is the one shown: the solution or, failing that, the conflict.
        first = own[:1]
        if not first and study.diagnosis:
            first = tables[:1]
        rest = [table for table in tables if table not in first]
        results = [*first, summary, *own[1:], *rest]
        return Report(
            title=title,
            results=results,
            inputs=inputs,
            warnings=warnings,
            has_result=values is not None,
            export=partial(_exported, study.chosen),
            workings=_WORKINGS,
        )

    def _tables(self) -> Iterator[ResultTable]:
        study = self.study
        if study.diagnosis:
            yield from conflict_report.conflict_tables(study.diagnosis, study.subject)
            yield from repair_report.repair_tables(study.diagnosis, study.subject, self._verdict())
        yield from fuzzy_report.fuzzy_tables(study)
        if study.sensitivity:
            priced = last_step(study.chosen.programme, study.chosen.optimum)
            yield from price_report.price_tables(study.sensitivity, priced)

    def _lead(self) -> str:
        chosen = self.study.chosen
        what = "El objetivo llega a" if chosen.programme.maximise else "El costo total es"
        parts = [_levels_sentence(chosen)]
        if chosen.programme.has_objective:
            parts.append(f"{what} {figure(chosen.optimum.value or 0)}.")
        parts.append(self._basis(_grade_in_words))
        if chosen.optimum.status is Status.UNPROVEN:
            parts.append(SOLUTION.unproven_warning)
        if chosen.optimum.status is Status.TIME_LIMIT:
            parts.append(SOLUTION.stopped_notice)
        return " ".join(filter(None, [*parts, self._verdict()]))

    def _basis(self, worded: Callable[[float], str]) -> str:
        """Return the sentence on which values the solution uses, unless it uses the plain ones."""
        chosen = self.study.chosen
        used = []
        if chosen.grade is not None:
            used.append(f"los valores borrosos {worded(chosen.grade)}")
        if chosen.satisfaction is not None:
            used.append(f"las tolerancias, con satisfacción {figure(chosen.satisfaction)}")
        if not used:
            return ""
        if self.study.plain.status is Status.INFEASIBLE:
            return (
                f"Con los valores fijos no hay solución (vea Conflicto); esta usa {listed(used)}."
            )
        return f"Esta solución usa {listed(used)}."

    def _verdict(self) -> str:
        """Return the sentence on whether a repair beats the fuzzy solution, if there are both."""
        diagnosis = self.study.diagnosis
        value = self.study.chosen.optimum.value
        repair = repair_report.best_repair(diagnosis) if diagnosis else None
        if diagnosis is None or repair is None or repair.value is None or value is None:
            return ""
        if diagnosis.programme.levels:  # goals come before the cost that this compares
            return ""
        gain = diagnosis.programme.sign * (value - repair.value)
        if gain <= 1e-7 * max(abs(value), abs(repair.value)):
            return "Ninguna reparación mejora la solución borrosa."
        step = _steps(repair, diagnosis)
        after = figure(repair.value)
        if diagnosis.programme.maximise:
            return f"Reparar da más que la solución borrosa: al {step}, el objetivo es {after}."
        saving = ""
        if repair.value >= 0:
            saving = f", un {figure(round(100 * gain / value, 1))} % menos"
        return f"Reparar es más barato que la solución borrosa: al {step}, cuesta {after}{saving}."

    def _warn_if_not_optimal(self) -> None:
        optimum = self.study.chosen.optimum
        if _is_stopped(optimum):
            message = SOLUTION.stopped_warning
            self.problems.warn(self.constants.at(sheets.SECONDS, message, "Suba este límite."))
        elif optimum.status is Status.UNPROVEN:
            self.problems.warn(Problem(SOLUTION.unproven_warning, EVEN_SIZES))

    def _outcome_rows(self) -> _Rows:
        """Return the rows of Resumen that say how the search ended, and what it reached."""
        chosen = self.study.chosen
        optimum = chosen.optimum
        value = shown_value(optimum.value, chosen.programme)
        rows: _Rows = [("Estado", STATES[optimum.status]), ("Costo total", _precise(value))]
        rows += self.facts
        if optimum.values is None:
            rows.append(("Motivo", self._reason()))
        elif basis := self._basis(_grade_as_symbol):
            rows.append(("Solución", basis))
        for priority, deviation in zip(chosen.programme.levels, optimum.levels, strict=False):
            if priority not in chosen.programme.level_names:  # those are among the job's facts
                rows.append((f"Desvío de la prioridad {priority}", _precise(deviation)))
        if _is_stopped(optimum):
            rows += _gap_rows(chosen)
        return rows

    def _method_rows(self) -> _Rows:
        """Return the rows of Resumen on what was sought, and on each analysis that was made."""
        study = self.study
        chosen = study.chosen
        rows: _Rows = []
        if chosen.programme.has_objective:
            rows.append(("Objetivo", _aim(chosen.programme)))
        rows.append(("Enteros", "sí" if chosen.programme.model.has_integers else "no"))
        if study.sweep:
            rows.append((sheets.GRADE.name, _precise(chosen.grade)))
            rows += self._sweep_rows()
        if chosen.satisfaction is not None:
            rows += [("Compromiso", chosen.method), ("Satisfacción", _precise(chosen.satisfaction))]
        if study.sweep or study.tolerances:
            rows.append(("Con los valores fijos", STATES[study.plain.status]))
        if study.diagnosis:
            rows += self._diagnosis_rows(study.diagnosis)
        return rows

    def _sweep_rows(self) -> _Rows:
        assert self.study.sweep is not None
        stretches = self.study.sweep.stretches
        rows: _Rows = [("Barrido", fuzzy_report.feasible_grades(self.study.sweep))]
        if stretches:
            rows.append(("Menor μ con solución", Precise(stretches[0][0])))
            rows.append(("Mayor μ con solución", Precise(stretches[-1][1])))
        return rows

    def _diagnosis_rows(self, diagnosis: Diagnosis) -> _Rows:
        rows: _Rows = [("Conflictos", len(diagnosis.conflicts))]
        if least := diagnosis.together.repair:
            rows.append(("Cambio total mínimo", _precise(least.total)))
        if best := repair_report.best_repair(diagnosis):
            text = self._verdict() or f"Hay solución al {_steps(best, diagnosis)}."
            cost = _precise(shown_value(best.value, diagnosis.programme))
            rows += [("Reparación", text), ("Costo con la mejor reparación", cost)]
        return rows

    def _reason(self) -> str:
        study = self.study
        chosen = study.chosen
        if chosen.optimum.direction is not None:
            return _endless(chosen, chosen.optimum.direction)
        if chosen.optimum.status is Status.TIME_LIMIT:
            return SOLUTION.none_in_time
        if chosen.method == sheets.ZIMMERMANN or study.diagnosis is None:
            return "La Meta no se alcanza, ni con su tolerancia ni con las de las restricciones."
        return conflict_report.headline(study.diagnosis, study.subject.is_fuzzy)


def _is_stopped(optimum: Optimum) -> bool:
    """Return whether the time ran out after a solution had been found."""
    return optimum.values is not None and optimum.status is Status.TIME_LIMIT


def _precise(value: float | None) -> float | None:
    """Return a summary's number, marked to show all its decimals if two would hide it."""
    if value is None:
        return None
    return Precise(significant(value)) if abs(value) < 100 else significant(value)


def _aim(programme: Programme) -> str:
    verb = "maximizar" if programme.maximise else "minimizar"
    if first := programme.level_names.values():
        return f"{verb} primero {quoted(first)}, y después el costo"
    return verb


def _levels_sentence(chosen: Recommendation) -> str:
    levels = chosen.optimum.levels
    if chosen.programme.level_names:  # the job words them itself
        return ""
    return priorities_verdict(dict(zip(chosen.programme.levels, levels, strict=False)))


def _grade_as_symbol(grade: float) -> str:
    return f"en μ = {figure(grade)}"


def _grade_in_words(grade: float) -> str:
    if grade == 0:
        return "en su extremo Desde"
    if grade == 1:
        return "en su extremo Hasta"
    return f"en el grado {figure(grade)}, entre su Desde (0) y su Hasta (1)"


def _gap_rows(chosen: Recommendation) -> _Rows:
    optimum = chosen.optimum
    pairs = zip(chosen.programme.levels, optimum.level_gaps, strict=True)
    names = chosen.programme.level_names
    rows: _Rows = []
    for priority, gap in pairs:
        if gap:
            name = names.get(priority, f"la prioridad {priority}")
            rows.append((f"Brecha de {name}", _precise(gap)))
    if chosen.programme.has_objective:
        known_gap = optimum.gap if np.isfinite(optimum.gap) else None
        rows.append(("Brecha", _precise(known_gap)))
    return rows


def _exported(chosen: Recommendation, suffix: str) -> str:
    return as_text(last_step(chosen.programme, chosen.optimum), suffix)


def _steps(repair: Repair, diagnosis: Diagnosis) -> str:
    if len(repair.changes) > 3:
        return f"hacer los {len(repair.changes)} cambios de la hoja {repair_report.LEAST_CHANGE}"
    return listed([repair_report.action(change, diagnosis.programme) for change in repair.changes])


def _endless(chosen: Recommendation, direction: Floats) -> str:
    names = chosen.programme.variable_names
    direction = direction[: len(names) - chosen.programme.deviation_count]
    moves = []
    for verb, sign in (("aumentar", 1), ("disminuir", -1)):
        moved = [names[column] for column in np.flatnonzero(sign * direction > 0).tolist()]
        if moved:
            moves.append(f"{verb} {quoted(moved, most=6)}")
    return (
        f"El modelo es no acotado: el objetivo mejora sin fin al {listed(moves)}. "
        "Falta una restricción o una cota, o el sentido del objetivo está al revés."
    )
