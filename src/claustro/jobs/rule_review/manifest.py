"""Revisar reglas, as the user meets it."""

from claustro.jobs.manifest import POLICY_EXPORT, POLICY_NOTE, Button, Entry, Manifest

MANIFEST = Manifest(
    package=__package__,
    entries=[
        Entry(
            command="revisar",
            help="Busca huecos, contradicciones y descensos en las reglas de un libro de cargos.",
            note=POLICY_NOTE,
            export=POLICY_EXPORT,
            button=Button(
                action="audit",
                label="Revisar reglas",
                icon="ErrorChecking",
                tip="Busca huecos, contradicciones y descensos en las reglas, y dibuja la "
                "prioridad.",
            ),
        ),
    ],
)
