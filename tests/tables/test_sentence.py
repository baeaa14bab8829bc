"""A sentence shows as plain text, and keeps its values apart from our words."""

import copy
import json
import pickle

import pytest

from claustro.tables.sentence import Inserted, joined, parts_of, say, shape_of, with_values
from claustro.tables.text import quoted


def values_of(text):
    return [tuple(part) for part in parts_of(text) if isinstance(part, Inserted)]


def test_it_is_the_text_that_it_shows():
    sentence = say("«{}» tiene {} horas.", "Física", 4)
    assert sentence == "«Física» tiene 4 horas."
    assert hash(sentence) == hash("«Física» tiene 4 horas.")
    assert json.loads(json.dumps(sentence)) == "«Física» tiene 4 horas."
    assert values_of(sentence) == [("Física", True), ("4", False)]


def test_only_the_templates_guillemets_decide_what_is_quoted():
    sentence = say("En «Hoja», {} y «{} de {}» o {}.", "«a", "b»", "c", "d")
    assert values_of(sentence) == [("«a", False), ("b»", True), ("c", True), ("d", False)]


def test_braces_in_a_value_stay_text():
    assert say("{} y {}", "{}", "{0}") == "{} y {0}"
    assert joined(", ", ["{}", "b"]) == "{}, b"


@pytest.mark.parametrize("values", [(), ("a", "b")])
def test_too_few_or_too_many_values_are_refused(values):
    with pytest.raises(ValueError, match="argument"):
        say("Falta {}.", *values)


def test_a_sentence_within_another_keeps_its_parts_unless_it_is_quoted_whole():
    inner = say("fila {} de «{}»", 3, "Notas")
    assert values_of(say("Vea la {}.", inner)) == [("3", False), ("Notas", True)]
    assert values_of(say("Dice «{}».", inner)) == [("fila 3 de «Notas»", True)]


def test_adding_and_listing_keep_the_parts():
    name = say("«{}»", "Ana")
    assert "Falta " + name + "." == "Falta «Ana»."
    assert values_of("Falta " + name + ".") == [("Ana", True)]
    assert values_of(joined("; ", [name, "B2"])) == [("Ana", True), ("B2", False)]
    assert values_of(quoted(["Ana", "Luis"])) == [("Ana", True), ("Luis", True)]
    assert joined(", ", []) == ""


def test_changing_values_leaves_our_words_and_gives_a_sentence():
    changed = with_values(say("Ana: «{}», {}.", "Ana", "Ana"), lambda value: value.text.upper())
    assert changed == "Ana: «ANA», ANA."
    assert values_of(changed) == [("ANA", True), ("ANA", False)]
    assert with_values("Sobra «Ana».", lambda _: "") == "Sobra «Ana»."


def test_a_shape_ignores_names_and_numbers_but_not_other_words():
    def shape(name, hours, comparison):
        return shape_of(say("«{}» tiene {} horas de {}.", name, hours, comparison))

    assert shape("Física", 4, "más") == shape("Química", "2,5", "más") == "«» tiene  horas de más."
    assert shape("Física", 4, "más") != shape("Física", 4, "menos")


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))]
)
def test_copying_and_pickling_keep_the_text_and_the_parts(duplicate):
    twin = duplicate(say("«{}» tiene {} horas.", "Física", 4))
    assert twin == "«Física» tiene 4 horas."
    assert values_of(twin) == [("Física", True), ("4", False)]
