"""Evaluar .fis, as the user meets it."""

from claustro.jobs.manifest import Button, Entry, Manifest

MANIFEST = Manifest(
    package=__package__,
    entries=[
        Entry(
            command="inferir",
            help="Evalúa un sistema difuso en cada fila de una tabla.",
            task="job:task",
            takes_system=True,
            button=Button(
                action="evaluate",
                label="Evaluar .fis",
                icon="FunctionWizard",
                tip="Evalúa un sistema difuso de MATLAB en cada fila de la hoja activa.",
            ),
        ),
    ],
)
