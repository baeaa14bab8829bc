"""Diseñar plantilla, as the user meets it."""

from claustro.jobs.manifest import (
    MODEL_EXPORT,
    Button,
    Entry,
    FromRoster,
    Group,
    Manifest,
    OtherExample,
    WorkbookKind,
)

MANIFEST = Manifest(
    package=__package__,
    workbook=WorkbookKind(
        name="personal",
        action_suffix="Workforce",
        blank_tip="Un libro para decidir a quién contratar y formar.",
        example_tip="Un libro con la compañía telefónica del artículo.",
        published_label="Personal, de la compañía telefónica",
        other_examples=[
            OtherExample(
                name="universidad",
                help="lo llena con una universidad ficticia.",
                template="university_example:university_example",
                button=Button(
                    action="exampleWorkforceUniversity",
                    label="Personal, con ejemplo",
                    icon="FileOpen",
                    tip="Un libro con el profesorado de una universidad ficticia, por categorías.",
                ),
            ),
        ],
        from_roster=FromRoster(
            start="from_roster.start:start",
            tip="Un libro de personal con las categorías y los profesores del libro de cargos que "
            "tiene abierto. No lleva nombres ni cédulas.",
            earlier_tip="Como el anterior, y además estima quién sigue, asciende o se va. Abra su "
            "libro de cargos de hoy, pulse aquí y elija la nómina de un año anterior.",
        ),
    ),
    entries=[
        Entry(
            command="disenar",
            help="Calcula a quién contratar y formar, o explica por qué no se puede.",
            export=MODEL_EXPORT,
            button=Button(
                action="design",
                label="Diseñar plantilla",
                icon="CalculateFull",
                tip="Calcula a quién contratar y formar. Si no se puede, dice por qué y cuál es "
                "la salida más barata.",
                group=Group.STAFF,
            ),
        ),
    ],
    formulas=["COSTO_PLANTILLA"],
)
