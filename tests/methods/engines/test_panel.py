from itertools import product

import numpy as np
import pytest
from pytest import approx

from methods.engines import (
    Factor,
    Opinion,
    Panelist,
    ParameterError,
    Row,
    Snapshot,
    aggregate,
    mamdani,
    membership_plots,
    ratings_in_use,
    run,
)

from .builders import TERMS, sheet, triangle

PANELS = ["mean", "median", "max", "mamdani"]


def combined(values, panel, weights=None, factor=None):
    return aggregate([triangle(value) for value in values], weights, panel, factor)


def test_mean_median_and_max():
    assert combined(["P", "G"], "mean", [1, 3]) == approx((5.25, 7, 8.25))
    assert combined(["G", "P", "F"], "median") == TERMS["F"]
    assert combined([6, 10, 7, 8], "median") == (7.5, 7.5, 7.5)
    assert combined(["MG", 8, "P"], "max") == (8, 8, 8)


def test_max_takes_the_lowest_where_lower_is_riskier():
    assert combined([3, 8], "max", factor=Factor("RI", "Repairability", lower_is_riskier=True)) == (3, 3, 3)


@pytest.mark.parametrize("panel", PANELS)
@pytest.mark.parametrize("value", [0, 1, 7, 10])
def test_a_unanimous_panel_gives_its_rating_exactly(panel, value):
    assert combined([value] * 7, panel, [0.1, 0.2, 0.3, 1, 1, 3, 7]) == (value,) * 3


@pytest.mark.parametrize("panel", PANELS)
def test_an_expert_of_weight_zero_counts_only_when_nobody_else_rated(panel):
    snapshot = sheet([([10, 3, 3], [9, None, None], [None, 2, None])], weights=[0, 1, 2])
    assert ratings_in_use(snapshot, panel).by_row() == [{"S": 3, "O": 9, "D": 2}]


def test_an_agreed_rating_wins_over_opinions():
    row = Row("A", "", {"S": triangle(9)}, {"S": [Opinion(0, triangle(2))], "O": [Opinion(0, TERMS["F"], "F")]})
    snapshot = Snapshot.build([Factor(key, key) for key in "SOD"], [row], [Panelist("Expert")])
    assert ratings_in_use(snapshot).by_row() == [{"S": 9, "O": 5}]


def every_rule(values, shares, labels):
    peaks, degrees, fired = np.array(labels)[:, 1], mamdani.memberships(values, labels), np.zeros(3)
    for rule in product(range(3), repeat=len(values)):
        distances = np.abs(peaks - shares @ peaks[list(rule)])
        consequent = np.flatnonzero(distances <= distances.min() + 1e-9)[-1]
        fired[consequent] = max(fired[consequent], degrees[rule, range(len(values))].min())
    return fired


@pytest.mark.parametrize("experts", [1, 2, 3, 4, 5])
@pytest.mark.parametrize(
    "labels",
    [mamdani.PAPER_LABELS, [[1, 1, 5], [2, 5.5, 9], [6, 10, 10]], [[1, 2, 9], [2.5, 3, 3.5], [1, 9, 10]]],
    ids=["paper", "even", "narrow medium"],
)
def test_mamdani_fires_as_if_every_rule_were_listed(experts, labels):
    rng = np.random.default_rng(experts)
    values = rng.integers(2, 21, (30, experts)) / 2
    weights = np.vstack([np.ones((10, experts)), rng.choice([1, 1, 2, 3, 20], (20, experts))])
    shares = weights / weights.sum(axis=1, keepdims=True)
    expected = [every_rule(*cell, labels) for cell in zip(values, shares, strict=True)]
    assert approx(np.array(expected)) == mamdani.strengths(values, shares, labels).T


def test_mamdani_gives_the_mean_when_no_rule_fires():
    gaps = [[1, 2, 3], [4, 5, 6], [8, 9, 10]]
    assert mamdani.infer(np.array([[3.5, 7]]), np.array([[0.5, 0.5]]), gaps).tolist() == [5.25]


def test_mamdani_labels_must_cover_the_scale():
    params = {"panel": "mamdani", "mamdani_labels": [[1, 2, 4], [4, 5, 9], [8, 9, 10]]}
    with pytest.raises(ParameterError, match=r"mamdani_labels: .* none covers 4"):
        run(sheet([(1, 2, 3)]), "rpn", params)


def test_mamdani_stretches_its_labels_to_the_scale():
    on_ten = combined([2, 6, 9], "mamdani")[1]
    assert combined([12, 56, 89], "mamdani", factor=Factor("S", "", scale=(1, 100)))[1] == approx(1 + 11 * (on_ten - 1))


def test_mamdani_warns_when_it_pulls_a_large_panel_to_the_middle():
    result = run(sheet([([7, 8, 9, 10, 10] * 6, [5, 6] * 15, 5)]), "rpn", {"panel": "mamdani"})
    assert 7 <= result.to_json()["rows"][0]["ratings"]["S"] < 7.7
    assert "for FM1 (S), and" in result.warnings[0]
    (plot,) = membership_plots(result)
    assert [(curve["y"][0], curve["y"][-1]) for curve in plot["curves"]] == [(1, 0), (0, 0), (0, 1)]
