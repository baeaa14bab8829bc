"""Planificar por metas, as the user meets it."""

from claustro.jobs.manifest import (
    MODEL_EXPORT,
    Button,
    Entry,
    Flag,
    FromRoster,
    Group,
    Manifest,
    OtherExample,
    WorkbookKind,
)

MANIFEST = Manifest(
    package=__package__,
    workbook=WorkbookKind(
        name="metas",
        action_suffix="Goals",
        blank_tip="Un libro para planificar la planta de su universidad.",
        example_tip="Un libro con el caso de la tesis de Ramos, en fracciones de profesor.",
        published_label="Metas, de la tesis de Ramos",
        other_examples=[
            OtherExample(
                name="universidad",
                help="lo llena con una universidad ficticia.",
                template="university_example:university_example",
                button=Button(
                    action="exampleGoalsUniversity",
                    label="Metas, con ejemplo",
                    icon="FileOpen",
                    tip="Un libro con una universidad ficticia de tres departamentos.",
                ),
            ),
        ],
        from_roster=FromRoster(
            start="from_roster:start",
            tip="Un libro de metas con los departamentos, la demanda y la planta actual del libro "
            "de cargos que tiene abierto. No lleva nombres ni cédulas.",
        ),
    ),
    entries=[
        Entry(
            command="planificar",
            help="Calcula la planta profesoral que mejor cumple unas metas.",
            flags=[
                Flag(
                    name="curva",
                    help="Añade qué se logra con cada presupuesto.",
                    setting=("Curva", "sí"),
                ),
            ],
            export=MODEL_EXPORT,
            button=Button(
                action="plan",
                label="Planificar por metas",
                icon="CalculateSheet",
                tip="Calcula la planta que mejor cumple las metas y cuánto cuesta, o dice por qué "
                "no hay ninguna.",
                group=Group.STAFF,
            ),
        ),
    ],
    formulas=["PLAN_POR_METAS"],
)
