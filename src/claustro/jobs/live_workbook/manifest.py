"""Libro vivo, as the user meets it."""

from claustro.jobs.manifest import POLICY_NOTE, Button, Entry, Flag, Group, Manifest

MANIFEST = Manifest(
    package=__package__,
    entries=[
        Entry(
            command="vivo",
            help="Escribe el reparto como un libro de fórmulas corrientes, que se recalcula sin "
            "Claustro.",
            note=f"{POLICY_NOTE} El libro vivo no lleva nombres ni cédulas si no se piden.",
            saves_apart=True,
            flags=[
                Flag(
                    name="con-nombres",
                    help="Conserva los nombres y las cédulas.",
                    setting=("Datos personales", "sí"),
                ),
            ],
            button=Button(
                action="liveWorkbook",
                label="Libro vivo",
                icon="ShowFormulas",
                tip="Guarda el reparto en otro archivo, como fórmulas corrientes que cualquiera "
                "puede comprobar y cambiar sin Claustro. No lleva nombres ni cédulas.",
                group=Group.DEFEND,
            ),
        ),
    ],
)
