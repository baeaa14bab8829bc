"""Proyectar, as the user meets it."""

from claustro.jobs.manifest import Button, Entry, Group, Manifest

MANIFEST = Manifest(
    package=__package__,
    checks={"cargos": "checking:own_problems"},
    entries=[
        Entry(
            command="proyectar",
            help="Proyecta varios años de retiros y déficit, y dice cuándo abrir cada cargo.",
            note="Lee un libro de cargos con la hoja Proyección.",
            button=Button(
                action="project",
                label="Proyectar",
                icon="ChartTrendline",
                tip="Calcula los retiros y el déficit de los años de la hoja Proyección, y dice "
                "cuándo abrir cada cargo. No toca los resultados de Asignar cargos.",
                group=Group.FUTURE,
            ),
        ),
    ],
)
