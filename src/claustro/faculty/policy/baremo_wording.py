"""A baremo in words: its formula, its weights, and where they come from."""

from claustro.faculty.policy.baremo import Baremo, Weighted
from claustro.faculty.policy.policy import Policy
from claustro.tables.number_text import up_to_two_decimals
from claustro.tables.text import listed

GUARANTEE = "Mejorar un indicador nunca baja la prioridad."


def formula_in_words(baremo: Baremo) -> str:
    """Return a sentence on how the priority is made up."""
    least = up_to_two_decimals(baremo.least_priority)
    earned = up_to_two_decimals(sum(baremo.possible_points))
    if not any(baremo.possible_points):
        return f"Baremo: todos tienen prioridad {least}, así que solo cuenta el déficit."
    return f"Baremo: todos parten de {least} puntos, y sus indicadores suman hasta {earned} más."


def weights_in_brief(baremo: Baremo) -> str:
    """Return a sentence that gives each indicator's part of the whole weight."""
    pairs = zip(baremo.indicators, baremo.shares, strict=True)
    weights = [f"{name_in_words(each)}, {_percent(share)}" for each, share in pairs]
    return f"Pesos: {'; '.join(weights)}."


def weights_in_words(baremo: Baremo) -> list[str]:
    """Return a sentence for each indicator, with its weight and how it earns its points."""
    sentences = []
    for axis, indicator in enumerate(baremo.indicators):
        name = name_in_words(indicator)
        if not indicator.weight:
            sentences.append(f"{name}: no cuenta.")
            continue
        points = up_to_two_decimals(baremo.possible_points[axis])
        sentences.append(
            f"{name}: pesa el {_percent(baremo.shares[axis])}. "
            f"Da hasta {points} puntos: {scale_in_words(indicator)}."
        )
    return sentences


def scale_in_words(indicator: Weighted) -> str:
    """Return which values earn all of an indicator's points, and which earn none."""
    limit = up_to_two_decimals(indicator.limit)
    if indicator.falls:
        return f"todos con 0, y ninguno con {limit} o más"
    return f"ninguno con 0, y todos con {limit} o más"


def name_in_words(indicator: Weighted) -> str:
    criterion = indicator.criterion
    if criterion.meaning:
        return f"{criterion.meaning.capitalize()} ({criterion.name})"
    return criterion.name


def origin_in_words(policy: Policy) -> str:
    """Return whose the baremo and its weights are."""
    if policy.criteria.are_own:
        return "El baremo no está en el artículo. Sus pesos son los de la hoja Criterios."
    names = listed(policy.criteria.names)
    return (
        f"El baremo no está en el artículo, y los pesos de {names} son una propuesta de Claustro. "
        "La facultad debe revisarlos antes de adoptarlos."
    )


def _percent(share: float) -> str:
    return f"{up_to_two_decimals(100 * share)} %"
