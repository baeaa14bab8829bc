"""The constants that say how the rules are evaluated, and where they come from."""

from collections.abc import Mapping, Sequence

from claustro.engines.fuzzy.rules import Methods
from claustro.tables.constants import Constants, addition, parameter
from claustro.tables.schema.kinds import Choice, Number
from claustro.tables.schema.sheet import Column

MAMDANI = "Mamdani"
SUGENO = "Sugeno"
POINT_SUM = "Suma de puntos"
BAREMO = "Baremo"
FROM_RULES = "Reglas"
FROM_SCORES = "Puntuación"

# Each method's Spanish name, by its code in MATLAB's toolbox.
_NAMES = {
    "min": "mínimo",
    "prod": "producto",
    "max": "máximo",
    "sum": "suma",
    "probor": "suma probabilística",
    "centroid": "centroide",
    "bisector": "bisectriz",
    "mom": "media de los máximos",
    "som": "menor de los máximos",
    "lom": "mayor de los máximos",
}
_CODES = {name: code for code, name in _NAMES.items()}


def _method(name: str, help: str, codes: Sequence[str], has_default: bool = True) -> Column[str]:
    """Return a constant that chooses one of these methods. The first is its default."""
    kind = Choice({_NAMES[code]: (code,) for code in codes})
    return parameter(name, help, kind, _NAMES[codes[0]] if has_default else None)


INFERENCE = parameter(
    "Inferencia",
    "Mamdani es el método del artículo. Con Sugeno y las reglas predeterminadas, acercarse a lo "
    "requerido nunca baja la prioridad. Con «Suma de puntos» no hay reglas: se suman los de "
    "Puntuación. Con «Baremo», cada indicador tiene un peso, y mejorar nunca baja la prioridad.",
    Choice({MAMDANI: (), SUGENO: ("Takagi-Sugeno",), POINT_SUM: ("suma", "puntos"), BAREMO: ()}),
    MAMDANI,
)
LEAST_PRIORITY = addition(
    parameter(
        "Prioridad mínima",
        "Con Baremo, la prioridad de quien no tiene mérito alguno. Cuanto mayor, más cuenta el "
        "déficit frente al mérito: con 100, solo cuenta el déficit.",
        Number(maximum=100, percent=True),
        50,
    )
)
RULE_ORIGIN = parameter(
    "Origen de las reglas",
    "La hoja que rige: Reglas, o Puntuación, de la que se generan todas las reglas al calcular.",
    Choice({FROM_RULES: (), FROM_SCORES: ("puntos",)}),
    FROM_RULES,
)
_AND = _method(
    "Operador Y",
    "Cómo se unen las condiciones de una regla. Si falta: mínimo con Mamdani, producto con Sugeno.",
    codes=("min", "prod"),
    has_default=False,
)
_OR = _method("Operador O", "Lo mismo, en las reglas con Conector «o».", codes=("max", "probor"))
_IMPLICATION = _method(
    "Implicación", "En Mamdani, cómo actúa la fuerza de una regla.", codes=("min", "prod")
)
_AGGREGATION = _method(
    "Agregación", "En Mamdani, cómo se juntan las reglas.", codes=("max", "sum", "probor")
)
_DEFUZZIFIER = _method(
    "Defusificación",
    "En Mamdani, cómo se pasa del resultado a un número.",
    codes=("centroid", "bisector", "mom", "som", "lom"),
)
PARAMETERS = (INFERENCE, RULE_ORIGIN, _AND, _OR, _IMPLICATION, _AGGREGATION, _DEFUZZIFIER)


def chosen_methods(constants: Constants) -> Methods:
    """Return the operators that the constants choose."""

    def code(operator: Column[str], otherwise: str = "") -> str:
        return _CODES.get(constants.get(operator) or "", otherwise)

    if constants[INFERENCE] == SUGENO:
        return Methods(conjunction=code(_AND, "prod"), disjunction=code(_OR), is_sugeno=True)
    return Methods(
        conjunction=code(_AND, "min"),
        disjunction=code(_OR),
        implication=code(_IMPLICATION),
        aggregation=code(_AGGREGATION),
        defuzzifier=code(_DEFUZZIFIER),
    )


def as_constants(methods: Methods) -> Mapping[str, str]:
    """Return the constants, by name, that choose these operators and the sheet Reglas."""
    return {
        INFERENCE.name: name_of(methods),
        RULE_ORIGIN.name: FROM_RULES,
        _AND.name: _NAMES[methods.conjunction],
        _OR.name: _NAMES[methods.disjunction],
        _IMPLICATION.name: _NAMES[methods.implication],
        _AGGREGATION.name: _NAMES[methods.aggregation],
        _DEFUZZIFIER.name: _NAMES[methods.defuzzifier],
    }


def name_of(methods: Methods) -> str:
    """Return «Mamdani» or «Sugeno»."""
    return SUGENO if methods.is_sugeno else MAMDANI
