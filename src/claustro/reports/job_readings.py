"""What a job reads in a cargos workbook besides the data of Asignar cargos.

It gives the last part of that job's fingerprint. The lists stand here, below every job, because
any click must be able to tell whether another job's results are up to date without loading it.
"""

from collections.abc import Sequence
from typing import NamedTuple


class JobReading(NamedTuple):
    """The declared names of a job's own sheets and constants."""

    job: str
    sheets: Sequence[str]  # every column of them counts, people's names included
    constants: Sequence[str] = ()
    # Pairs of sheets: the second counts whole too, but only while the first has records.
    compared: Sequence[tuple[str, str]] = ()


RULE_REVIEW = JobReading("revisar", ["Puntuación"])
PROJECTION = JobReading(
    "proyectar",
    ["Proyección", "Retiro", "Retiros pasados", "Supuestos por departamento"],
    [
        "Reposición",
        "Acumular cargos",
        "Años de espera",
        "Cargos enteros",
        "Año meta",
        "Retiros desde",
        "Solver",
        "Límite de tiempo",
    ],
    compared=[("Retiros pasados", "Profesores")],  # a cédula in both rules a retirement out
)
TEACHING = JobReading(
    "docencia",
    # It reads the records even where the allocation takes its figures from Indicadores.
    [
        "Preferencias",
        "Proyectos",
        "Docencia vigente",
        "Profesores",
        "Materias",
        "Inscritos",
        "Ponderación",
        "Otorgados",
    ],
    ["Orden de la docencia", "Máximo de materias", "Solver", "Límite de tiempo"],
)
JOB_READINGS = (RULE_REVIEW, PROJECTION, TEACHING)  # the quickest to read first
