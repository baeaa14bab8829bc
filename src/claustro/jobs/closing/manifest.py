"""Cerrar ronda, as the user meets it."""

from claustro.jobs.manifest import Button, Entry, Group, Manifest

MANIFEST = Manifest(
    package=__package__,
    entries=[
        Entry(
            command="cerrar",
            help="Cierra la ronda, y escribe el libro de la próxima con los cargos aprobados en "
            "Otorgados.",
            note="Lo que se escribe no es un informe, sino otro libro de datos, y nunca reemplaza "
            "un archivo.",
            saves_apart=True,
            button=Button(
                action="closeRound",
                label="Cerrar ronda",
                icon="AcceptInvitation",
                tip="Cuando el consejo haya decidido, crea el libro de la próxima ronda, con los "
                "cargos aprobados en concurso para no darlos dos veces. Este libro no cambia.",
                group=Group.ALLOCATE,
            ),
        ),
    ],
)
