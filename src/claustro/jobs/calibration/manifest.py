"""Calibrar reglas, as the user meets it."""

from claustro.jobs.manifest import POLICY_EXPORT, Button, Entry, Flag, Manifest

MANIFEST = Manifest(
    package=__package__,
    entries=[
        Entry(
            command="calibrar",
            help="Ajusta la política a los casos que el consejo juzgó en la hoja Ejemplos.",
            note="El informe es un libro completo, listo para «claustro asignar».",
            with_analyses="job:with_flags",
            saves_apart=True,
            flags=[
                Flag(
                    name="ejemplos",
                    help="No calibra: añade a Ejemplos unos casos para que el consejo los juzgue.",
                    button=Button(
                        action="proposeExamples",
                        label="Proponer ejemplos",
                        icon="TableInsert",
                        tip="Guarda una copia de los datos con casos para que el consejo los "
                        "juzgue, en la hoja Ejemplos.",
                    ),
                ),
            ],
            export=POLICY_EXPORT,
            button=Button(
                action="calibrate",
                label="Calibrar reglas",
                icon="GoalSeek",
                tip="Busca la política que mejor se ajusta a la hoja Ejemplos, y la guarda en "
                "otro libro. Sus reglas no cambian.",
            ),
        ),
    ],
)
