"""Asignar cargos, its analyses and its Dictamen, as the user meets them."""

from claustro.jobs.manifest import (
    POLICY_EXPORT,
    POLICY_NOTE,
    Button,
    DocumentOption,
    Entry,
    Flag,
    Group,
    Manifest,
    WorkbookKind,
)

_DICTAMEN = DocumentOption(
    name="dictamen",
    help="Escribe además el dictamen para el consejo, en Word.",
    button=Button(
        action="opinion",
        label="Dictamen",
        icon="FileSaveAsWordDocx",
        tip="Guarda un documento de Word para el consejo: la propuesta en unas tres páginas, y una "
        "para cada departamento. No lleva nombres de profesores.",
        group=Group.ALLOCATE,
    ),
)
_FLAGS = [
    Flag(
        name="escenarios",
        help="Añade los escenarios de la hoja Escenarios.",
        button=Button(
            action="scenarios",
            label="Escenarios",
            icon="WhatIfAnalysisMenu",
            tip="Calcula los cambios de la hoja Escenarios y los pone junto al reparto base.",
            group=Group.DEFEND,
        ),
    ),
    Flag(
        name="futuro",
        help="Añade el reparto de los próximos años.",
        button=Button(
            action="future",
            label="Años futuros",
            icon="DateAndTimeInsert",
            tip="Repite el reparto en los próximos años, según haya más profesores jubilables. "
            "Nadie se retira ni ingresa: para eso está Proyectar.",
            group=Group.FUTURE_EXTRAS,
        ),
    ),
    Flag(
        name="firmeza",
        help="Añade cuánto cambia el reparto si los datos fallan.",
        button=Button(
            action="firmness",
            label="Firmeza",
            icon="ChartInsert",
            tip="Simula errores en los datos y dice cuánto cambiaría el reparto.",
            group=Group.DEFEND,
        ),
    ),
    Flag(
        name="mejoras",
        help="Añade qué le falta a cada uno para subir un puesto.",
        button=Button(
            action="rises",
            label="Mejoras",
            icon="SortAscendingExcel",
            tip="Dice cuánto tendría que mejorar un indicador para ganar un puesto.",
            group=Group.DEFEND,
        ),
    ),
    Flag(
        name="politicas",
        help="Añade las reglas junto al baremo, por prioridad y en proporción.",
        button=Button(
            action="policies",
            label="Comparar políticas",
            icon="ReviewCompareMenu",
            tip="Pone las reglas junto al baremo, por prioridad y en proporción: quién recibe los "
            "cargos, quién perdería por mejorar y cuántos movería un error en los datos.",
            group=Group.POLICY,
        ),
    ),
    Flag(
        name="sin-nombres",
        help="Deja fuera nombres y cédulas.",
        setting=("Datos personales", "no"),
        saves_apart=True,
        button=Button(
            action="circulate",
            label="Informe sin nombres",
            icon="FileSaveAs",
            tip="Guarda el informe del reparto en otro archivo, sin nombres ni cédulas, para que "
            "circule.",
            group=Group.DEFEND,
        ),
    ),
]

MANIFEST = Manifest(
    package=__package__,
    workbook=WorkbookKind(
        name="cargos",
        action_suffix="",
        blank_tip="Un libro para los datos de su facultad.",
        example_tip="Un libro con una facultad ficticia, listo para calcular.",
    ),
    entries=[
        Entry(
            command="asignar",
            help="Reparte los nuevos cargos entre los departamentos.",
            note=POLICY_NOTE,
            with_analyses="job:with_analyses",
            flags=_FLAGS,
            document=_DICTAMEN,
            export=POLICY_EXPORT,
            button=Button(
                action="allocate",
                label="Asignar cargos",
                icon="CalculateNow",
                tip="Reparte los cargos disponibles entre los departamentos y escribe el informe "
                "en este libro.",
                group=Group.ALLOCATE,
            ),
        ),
    ],
    formulas=[
        "INDICADOR",
        "PERTENENCIA",
        "PRIORIDAD",
        "EXPLICAR_PRIORIDAD",
        "DEFICIT_DOCENTE",
        "INDICADORES",
        "REPARTIR_CARGOS",
        "ASIGNAR_CARGOS",
        "CARGOS_POR_TURNOS",
    ],
)
