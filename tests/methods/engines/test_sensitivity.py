"""The ranges over which a top holds, against ordinary runs with the weights written out."""

import numpy as np
import pytest
from pytest import approx

from methods.engines import METHODS, run
from methods.engines.sensitivity import HALVINGS, grid_steps, sweeps, with_share
from tests.methods.engines.builders import case, manual, random_rows, sheet

STEPS, TOP = 20, 3


def ranked(snapshot, method, weights, phi):
    blend = {"method": "combined", "subjective": manual(**weights)["weights"], "phi": phi}
    return run(snapshot, method, {"weights": blend})


def top_at(snapshot, method, weights, phi, factor, value):
    if factor is None:
        phi = value
    else:
        rest = (1 - value) / (1 - weights[factor])
        weights = {key: value if key == factor else weight * rest for key, weight in weights.items()}
    return set(np.flatnonzero(ranked(snapshot, method, weights, phi).ranks <= TOP))


@pytest.mark.parametrize(
    ("name", "method"),
    [
        *(("blood-transfusion.csv", key) for key, method in METHODS.items() if method.weighted),
        ("robot-arm.csv", "vikor"),
        ("clutch.csv", "fuzzy_topsis"),
    ],
)
def test_the_top_holds_inside_a_range_and_changes_as_named_just_beyond(name, method):
    snapshot = case(name)
    weights = dict(
        zip(snapshot.keys, (0.5, 0.3, 0.2) if len(snapshot.keys) == 3 else (0.4, 0.3, 0.2, 0.1), strict=True)
    )
    found = sweeps(ranked(snapshot, method, weights, 0.8).problem, TOP, STEPS)
    assert [sweep.factor for sweep in found] == [*snapshot.keys, None]
    assert any(sweep.high.value - sweep.low.value < 1 for sweep in found)
    for sweep in found:
        setting = (snapshot, method, weights, 0.8, sweep.factor)
        now = top_at(*setting, sweep.value)
        inside = [point for point in sweep.points if sweep.low.value <= point <= sweep.high.value]
        assert all(top_at(*setting, point) == now for point in [sweep.low.value, *inside, sweep.high.value])
        for edge, way, end in ((sweep.low, -1, 0), (sweep.high, 1, 1)):
            beyond = top_at(*setting, float(np.clip(edge.value + 2 * way / STEPS / 2**HALVINGS, 0, 1)))
            assert (set(edge.enters), set(edge.leaves)) == (beyond - now, now - beyond)
            assert beyond != now or edge.value == end


def test_ranges_are_those_of_a_far_finer_search():
    snapshot, weights = case("blood-transfusion.csv"), {"S": 0.5, "O": 0.3, "D": 0.2}
    points = np.arange(251) / 250
    for sweep in sweeps(ranked(snapshot, "topsis", weights, 0.8).problem, TOP, STEPS):
        setting = (snapshot, "topsis", weights, 0.8, sweep.factor)
        now = top_at(*setting, sweep.value)
        broken = [point for point in points if top_at(*setting, point) != now]
        low = max((point for point in broken if point < sweep.value), default=0)
        high = min((point for point in broken if point > sweep.value), default=1)
        assert (sweep.low.value, sweep.high.value) == approx((low, high), abs=0.0041)


def test_a_weighted_sum_changes_its_leader_where_the_algebra_says():
    # 9w + 2(1 − w) = 4w + 5(1 − w) at w = 3/8.
    problem = ranked(sheet([(9, 2, 2), (4, 5, 5)]), "fuzzy_rpn", {"S": 2, "O": 1, "D": 1}, 1).problem
    severity = sweeps(problem, 1, STEPS)[0]
    assert (severity.low.value, severity.high.value) == approx((3 / 8, 1), abs=2 / STEPS / 2**HALVINGS)
    assert (severity.low.leaves.tolist(), severity.low.enters.tolist()) == ([0], [1])


def test_other_weights_keep_their_proportions_or_share_equally_from_nothing():
    assert with_share(np.array([0.6, 0.3, 0.1]), 0, 0.2) == approx([0.2, 0.6, 0.2])
    assert with_share(np.array([1.0, 0, 0]), 0, 0.2) == approx([0.2, 0.4, 0.4])


def test_a_slow_method_gets_a_coarser_grid():
    few, many = (run(sheet(random_rows(count)), "electre").problem for count in (12, 2000))
    assert grid_steps(few) == 100
    assert (grid_steps(many) or 0) < 100
