import pytest
from django.core.exceptions import ValidationError
from hypothesis import given
from hypothesis import strategies as st

from analyses.builtin_scales import builtin_scale, numbered_scale
from analyses.scale_checks import BUILTIN_KINDS, clean_scale
from analyses.scale_conversion import CHOICES, Conversion
from analyses.scales import SEVEN_TERMS, RatingError, Scale
from analyses.templatetags.workbench import number

TEN, FIVE, TERMS = (builtin_scale(kind, "S") for kind in ("ten", "five", "terms"))
LOW = {"key": "L", "label": "Mild", "triangle": [0, 0, 5]}
HIGH = {"key": "H", "label": "Grave", "triangle": [5, 10, 10], "aliases": ["Bad"]}
OWN = clean_scale(0, 10, [HIGH, LOW])
SPARSE = clean_scale(1, 9, [{"key": key} for key in "139"])
SCALES = [TEN, FIVE, TERMS, OWN, SPARSE, numbered_scale(100, "S")]


@pytest.mark.parametrize(
    ("typed", "rating"),
    [
        (7.0, 7),
        (" 7,5 ", 7.5),
        ("serious", 7),
        ("mg", "MG"),
        ("Medium-High", "MG"),
        ("very good", "VG"),
        ("ＶＰ", "VP"),
    ],
)
def test_numbers_words_and_terms_are_read_in_any_spelling(typed, rating):
    assert TEN.parse(typed) == rating
    assert type(TEN.parse(typed)) is type(rating)


@pytest.mark.parametrize("typed", [0, 10.01, "11", "nan", float("nan"), "inf", "1_0", "", "soso", True, None, [7]])
def test_anything_else_is_refused_with_the_range(typed):
    with pytest.raises(RatingError, match="1 to 10"):
        TEN.parse(typed)


def test_the_seven_terms_do_not_fit_a_shorter_scale_or_one_with_terms_of_its_own():
    for scale in (FIVE, OWN):
        with pytest.raises(RatingError):
            scale.parse("VG")


def test_a_term_is_its_triangle_and_a_number_is_itself():
    assert (TEN.triangle("G"), TEN.crisp("G"), TEN.describe("G")) == ((7, 9, 10), 26 / 3, "High")
    assert (TERMS.triangle(7.5), TERMS.crisp(7.5), TERMS.steps) == ((7.5, 7.5, 7.5), 7.5, (1, 10))


@pytest.mark.parametrize("key", ["S", "O", "D", "RI"])
@pytest.mark.parametrize("kind", BUILTIN_KINDS)
def test_built_in_scales_survive_storage_and_pass_the_editor_unchanged(kind, key):
    scale = builtin_scale(kind, key)
    stored = scale.to_json()
    assert Scale.from_json(stored) == scale == clean_scale(stored["minimum"], stored["maximum"], stored["levels"])


def test_own_levels_are_sorted_and_read_by_each_spelling():
    assert (OWN.kind, [level.key for level in OWN.levels], OWN.parse("bad")) == ("custom", ["L", "H"], "H")


@pytest.mark.parametrize(
    ("levels", "message"),
    [
        ([LOW], "add another"),
        ([LOW, HIGH | {"key": "l"}], "twice"),
        ([LOW, HIGH | {"key": "--"}], "short name"),
        ([LOW, HIGH | {"label": "mild"}], "another rating"),
        ([LOW, HIGH | {"label": "3"}], "another rating"),
        ([LOW, HIGH | {"triangle": [6, 5, 7]}], "in order"),
        ([LOW, HIGH | {"triangle": [6, 9, 11]}], "from 0 to 10"),
        ([LOW, {"key": "H"}], "triangle of H"),
        ([LOW, {"key": "3"}], "all numbers or all terms"),
        ([{"key": "1"}, {"key": "11"}], "whole number"),
        ([{"key": "1"}, {"key": "2", "triangle": [1, 2, 3]}], "stands for itself"),
        ([{"key": "1"}, {"key": "2", "label": "VG"}], "another rating"),
        ([LOW, HIGH | {"criteria": "a\0"}], "cannot be stored"),
    ],
)
def test_an_unsound_scale_is_refused_with_its_cause(levels, message):
    with pytest.raises(ValidationError, match=message):
        clean_scale(0, 10, levels)


@pytest.mark.parametrize(
    ("conversion", "values", "expected"),
    [
        (Conversion(TEN, FIVE), [*range(1, 11), 7.75, "VP", "G"], [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 4, 1, 4]),
        (Conversion(FIVE, TEN), range(1, 6), [1, 3, 6, 8, 10]),
        (Conversion(TEN, TERMS), range(1, 11), ["VP", "P", "MP", "F", "F", "MG", "MG", "G", "G", "VG"]),
        (Conversion(TERMS, TEN), [term.key for term in SEVEN_TERMS], [1, 1, 3, 5, 7, 9, 10]),
        (Conversion(TEN, TEN, True, True), [1, 4, 6.85], [10, 7, 4.15]),
        (Conversion(FIVE, TEN, lower_is_riskier=True), [3], [5]),
    ],
)
def test_converting_keeps_the_place_on_the_scale_and_ties_go_to_the_riskier(conversion, values, expected):
    assert [conversion.outcome(value, "convert") for value in values] == expected


@pytest.mark.parametrize("new", [TEN, TERMS])
def test_reversing_a_term_mirrors_it(new):
    converted = [Conversion(TERMS, new, True, True).outcome(term, "convert") for term in ("VP", "VG")]
    assert converted == [new.levels[-1].value, new.levels[0].value]


def test_a_term_is_not_kept_as_another_terms_spelling():
    assert TERMS.parse("L") == "P"
    assert Conversion(OWN, TERMS).outcome("L", "keep") is None


@given(st.sampled_from(SCALES), st.sampled_from(SCALES), st.booleans(), st.sampled_from(CHOICES), st.data())
def test_whatever_is_left_is_a_rating_on_the_new_scale(old, new, reverses, choice, data):
    numbers = st.floats(old.minimum, old.maximum) | st.integers(old.minimum, old.maximum)
    value = old.parse(data.draw(numbers | st.sampled_from([1, *(term.key for term in old.terms)])))
    outcome = Conversion(old, new, reverses, reverses).outcome(value, choice)
    if outcome is None:
        assert choice != "convert"
    else:
        assert new.parse(outcome) == outcome
        assert new.minimum <= min(new.triangle(outcome)) <= max(new.triangle(outcome)) <= new.maximum


@pytest.mark.parametrize("old", SCALES)
@pytest.mark.parametrize("new", SCALES)
def test_converting_never_swaps_two_levels(old, new):
    converted = [new.crisp(Conversion(old, new).outcome(level.value, "convert")) for level in old.levels]
    assert converted == sorted(converted)


@pytest.mark.parametrize("value, shown", [(3.125, "3.13"), (2.675, "2.68"), (-0.125, "-0.13"), (-0.001, "0"), (7, "7")])
def test_pages_round_halves_as_a_spreadsheet_does(value, shown):
    assert number(value) == shown


def test_a_term_may_end_in_a_full_stop():
    assert [builtin_scale("ten", "S").parse(word) for word in ("MG.", "Very high. ")] == ["MG", "VG"]
