from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from methods.engines import Judgment, NotApplicable, run
from methods.engines.fuzzy_ahp import consistency

from .builders import case, sheet, triangle


def weights_of(snapshot, **choice):
    return run(snapshot, "topsis", {"weights": choice}).weights


def judgments_of(expert, **values):
    return [Judgment(expert, *pair, triangle(value)) for pair, value in values.items()]


def test_roc_follows_the_order():
    snapshot = sheet([(1, 2, 3)], "DOS")
    assert weights_of(snapshot, method="roc") == approx({"S": 11 / 18, "O": 5 / 18, "D": 2 / 18})
    assert weights_of(snapshot, method="roc", order=["O", "D", "S"]) == approx({"O": 11 / 18, "D": 5 / 18, "S": 2 / 18})


def test_entropy_gives_nothing_to_a_constant_factor_and_is_equal_when_nothing_varies():
    assert weights_of(sheet([(5, 0, 0), (5, 7, 0)]), method="entropy") == {"S": 0, "O": 1, "D": 0}
    assert weights_of(sheet([(5, 1, 3)] * 3), method="entropy") == approx(dict.fromkeys("SOD", 1 / 3))


def test_entropy_shifts_negative_ratings():
    assert weights_of(sheet([(-2, 0), (3, 5), (0, 2)], "SO"), method="entropy") == {"S": 0.5, "O": 0.5}


def test_combined_runs_from_entropy_to_the_subjective_weights():
    snapshot = case("clutch.csv")
    assert weights_of(snapshot, method="combined", phi=0) == weights_of(snapshot, method="entropy")
    assert weights_of(snapshot, method="combined", phi=1) == weights_of(snapshot, method="roc")


@pytest.mark.parametrize("count", range(2, 16))
def test_fuzzy_ahp_recovers_consistent_weights(count):
    true = {f"F{j}": weight for j, weight in enumerate(np.random.default_rng(count).uniform(1, 9, count).tolist())}
    judgments = [{"a": a, "b": b, "value": triangle(true[a] / true[b])} for a, b in combinations(true, 2)]
    result = run(
        sheet([[1] * count], list(true)), "topsis", {"weights": {"method": "fuzzy_ahp", "judgments": judgments}}
    )
    assert result.weights == approx({key: weight / sum(true.values()) for key, weight in true.items()})
    assert (result.summary["consistency_ratio"], result.warnings) == (0, [])


@pytest.mark.parametrize("count", range(4, 16))
def test_fuzzy_ahp_finds_the_one_judgment_that_is_wrong(count):
    true = {f"F{j}": 1 + j / 2 for j in range(count)}
    values = {pair: true[pair[0]] / true[pair[1]] for pair in combinations(true, 2)} | {("F1", "F3"): 9}
    fit = consistency(list(true), [Judgment(0, *pair, (x / 2, x, x * 2)) for pair, x in values.items()])
    assert (fit.worst.a, fit.worst.b, fit.worst.given, fit.worst.suggested) == ("F1", "F3", 9, approx(0.6))
    assert fit.ratio > 0 and sum(fit.weights.values()) == approx(1)


def test_the_consistency_ratio_of_three_factors_matches_its_closed_form():
    cycle = (3 * 5 / 7) ** (1 / 3)
    fit = consistency("SOD", judgments_of(0, SO=3, OD=5, SD=7))
    assert fit.ratio == approx((cycle + 1 / cycle - 2) / 2 / 0.58)
    assert fit.acceptable


def test_contradictory_judgments_warn():
    snapshot = sheet([(1, 2, 3)], weights=[1], judgments=judgments_of(0, SO=5, OD=5, DS=5))
    result = run(snapshot, "topsis", {"weights": {"method": "combined", "subjective": {"method": "fuzzy_ahp"}}})
    assert result.summary["consistency_ratio"] > 0.1
    assert "consistency ratio" in result.warnings[0]


def test_the_panels_judgments_are_averaged_by_expert_weight_whichever_way_round():
    judgments = judgments_of(0, SO=2) + judgments_of(1, OS=1 / 6)
    assert weights_of(sheet([(1, 2)], "SO", weights=[3, 1], judgments=judgments), method="fuzzy_ahp")["S"] == approx(
        0.75
    )


def test_a_pair_that_nobody_judged_is_named():
    with pytest.raises(NotApplicable, match="Not compared: O–D"):
        weights_of(sheet([(1, 2, 3)], weights=[1], judgments=judgments_of(0, SO=2, SD=3)), method="fuzzy_ahp")
