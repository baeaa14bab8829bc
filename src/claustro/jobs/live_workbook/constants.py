"""The step that reads Constantes, and what the formulas make of each constant."""

from collections.abc import Sequence

from claustro.faculty import parameters
from claustro.faculty.records import parameters as university
from claustro.faculty.sheets import decision, methods
from claustro.faculty.sheets import projection as projection_sheets
from claustro.faculty.sheets import teaching as teaching_sheets
from claustro.jobs.live_workbook import whole_posts
from claustro.jobs.live_workbook.draft import AGAIN, BLANK, Check, as_cell, literal
from claustro.jobs.live_workbook.reading import UNKNOWN, Reader, is_not_a, what_to_write
from claustro.tables.constants import VERSION, Constants
from claustro.tables.schema.kinds import Choice, Date, Number
from claustro.tables.schema.sheet import AnyColumn

SHEET = parameters.CONSTANTS.name
SHARING: Sequence[AnyColumn] = (
    parameters.POSITIONS,
    parameters.HOURS,
    parameters.HOURS_PER_POSITION,
    parameters.SHARING,
    parameters.GUARANTEE,
    parameters.TIE_DECIMALS,
)
# No figure of Resultados depends on these. What «Apartar lo que no coincide» would set aside fails
# a check, whatever that constant says.
WITHOUT_EFFECT: Sequence[AnyColumn] = (
    university.SET_ASIDE,
    *whole_posts.PARAMETERS,
    parameters.WITH_NAMES,
    decision.ROUND,
    decision.INSTITUTION,
    decision.SIGNATORIES,
    parameters.YEARS_AHEAD,
    parameters.NOISE,
    parameters.RUNS,
    parameters.SEED,
    parameters.SURFACE,
    *teaching_sheets.PARAMETERS,
    *projection_sheets.PARAMETERS,
    VERSION,
)
FOLLOWED: Sequence[AnyColumn] = (
    *SHARING,
    *(each for each in parameters.RECORD_PARAMETERS if each is not university.SET_ASIDE),
    parameters.CAP,
    *methods.PARAMETERS,
    methods.LEAST_PRIORITY,
)


class LiveConstants:
    """The step of constants. `constants[P]` is the cell of the value in force, or a blank."""

    def __init__(self, reader: Reader, given: Constants, followed: Sequence[AnyColumn]) -> None:
        self._draft, self._given, self._followed = reader.draft, given, list(followed)
        self._words = reader.words
        self._rows = self._load()
        step = reader.draft.step(
            SHEET,
            "Las constantes que rigen",
            f"Cada una se busca por su nombre en la hoja {SHEET}. Si está en blanco, rige la "
            "predeterminada. Las que no figuran aquí no influyen en los resultados de este libro.",
            len(followed),
        )
        name = step.given("Constante", [each.name for each in followed])
        row = step.add(f"Fila de {SHEET}", f"IFERROR(MATCH({name},'{SHEET}'!$A:$A,0),0)", 0)
        cell = f"INDEX('{SHEET}'!$B:$B,{row})"
        written = step.add("Escrito", f"IF({row}=0,{BLANK},IF({cell}={BLANK},{BLANK},{cell}))")
        formulas = [
            self._in_force(each, written.cell(position)) for position, each in enumerate(followed)
        ]
        self._values = step.each("Rige", formulas, strong=True)
        # One row more or less means a constant that is repeated, unknown or under another name.
        reader.draft.forbid(
            f"OR(MIN({row.all})=0,COUNTA('{SHEET}'!$A:$A)<>{len(self._rows)})",
            SHEET,
            "Falta la fila de una constante, ha cambiado su nombre o sobra una fila.",
            "Deje las filas como estaban, y cambie solo la columna Valor.",
        )
        self._row = row
        for each in followed:
            self._check(each)
            reader.note_small_values(SHEET, each, self[each])

    def __getitem__(self, parameter: AnyColumn) -> str:
        return self._values.cell(self._followed.index(parameter))

    @property
    def rows_read(self) -> list[int]:
        return [self._rows.index(each.name) for each in self._followed]

    def is_(self, parameter: AnyColumn, option: str) -> str:
        """Return the condition that a constant has this option."""
        return f"{self[parameter]}={literal(option)}"

    def forbid(self, condition: str, parameter: AnyColumn, message: str, remedy: str) -> None:
        check = Check(
            sheet=SHEET,
            message=message,
            remedy=remedy,
            cases=f"IF({condition},1,0)",
            place=self._row.cell(self._followed.index(parameter)),
            locate=lambda _: self._given.location(parameter),
        )
        self._draft.checks.append(check)

    def require(self, parameter: AnyColumn, options: Sequence[str], unless: str = "0") -> None:
        """Check that a constant has one of the options that this workbook's formulas are for."""
        allowed = ",".join(self.is_(parameter, option) for option in options)
        names = " o ".join(f"«{option}»" for option in options)
        message = f"Este libro vivo solo sabe calcular con {names} en «{parameter.name}»."
        remedy = "Escriba eso, o calcule con Asignar cargos."
        if parameter in (methods.INFERENCE, methods.RULE_ORIGIN):
            remedy = f"Escriba eso, o cámbiela en el libro original y {AGAIN}."
        self.forbid(f"NOT(OR({unless},{allowed}))", parameter, message, remedy)

    def _load(self) -> list[str]:
        """Give the calculator the sheet as the file will have it, and return its first column."""
        names, values = ["Parámetro"], self._draft.cells.column(SHEET, 1)
        values.append("Valor")
        for heading, group in parameters.CONSTANTS.groups().items():
            if heading and group:
                names.append(heading)
                values.append(None)
            names += [each.name for each in group]
            values += [as_cell(self._given.get(each)) for each in group]
        self._draft.cells.column(SHEET, 0).extend(names)
        return names

    def _in_force(self, parameter: AnyColumn, written: str) -> str:
        default, kind = parameter.default, parameter.kind
        blank = literal(default or "") if isinstance(default, str | None) else f"{default:.15G}"
        if isinstance(kind, Choice):
            value = self._words.option(parameter.name, self._words.key(written))
        else:
            value = written if isinstance(kind, Number | Date) else self._words.key(written)
        return f"IF({written}={BLANK},{blank},{value})"

    def _check(self, parameter: AnyColumn) -> None:
        cell, kind = self[parameter], parameter.kind
        if isinstance(kind, Choice):
            fault, message = f"{cell}={UNKNOWN}", "no es un valor conocido"
        elif isinstance(kind, Number | Date):
            fault = f"IF({cell}={BLANK},0,{is_not_a(kind, cell)})"
            message = "está como texto o no es un valor admitido"
        else:
            return
        self.forbid(fault, parameter, f"«{parameter.name}» {message}.", what_to_write(kind))
