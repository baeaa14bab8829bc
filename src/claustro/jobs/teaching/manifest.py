"""Repartir docencia, as the user meets it."""

from claustro.jobs.manifest import Button, Entry, Flag, Group, Manifest

MANIFEST = Manifest(
    package=__package__,
    checks={"cargos": "checking:own_errors"},
    entries=[
        Entry(
            command="docencia",
            help="Reparte las secciones entre los profesores, y dice cuáles quedan sin cubrir.",
            note="Lee un libro de cargos, y no necesita Actividades ni cargos disponibles.",
            with_analyses="job:with_flags",
            button=Button(
                action="assignTeaching",
                label="Repartir docencia",
                icon="AddressBook",
                tip="Dice quién dicta qué y qué secciones quedan sin profesor, en un libro de "
                "cargos. No toca los resultados de Asignar cargos.",
                group=Group.TEACHING,
            ),
            flags=[
                Flag(
                    name="conservar",
                    help="Añade la hoja Docencia vigente, de la que partirá el próximo reparto.",
                    button=Button(
                        action="keepTeaching",
                        label="Conservar docencia",
                        icon="FileSave",
                        tip="Anota el reparto en la hoja Docencia vigente. Tras una baja, "
                        "Repartir docencia lo cambiará lo menos posible.",
                        group=Group.TEACHING,
                    ),
                ),
                Flag(
                    name="sin-nombres",
                    help="Numera a los profesores, y deja fuera sus datos.",
                    setting=("Datos personales", "no"),
                    saves_apart=True,
                    button=Button(
                        action="circulateTeaching",
                        label="Docencia sin nombres",
                        icon="FileSaveAs",
                        tip="Guarda el reparto de la docencia en otro archivo, sin nombres ni "
                        "cédulas, para que circule.",
                        group=Group.TEACHING,
                    ),
                ),
            ],
        ),
    ],
)
