"""What holds for every method in the registry."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from methods.engines import METHODS, NotApplicable, explain, is_heavy, run, why_not

from .builders import TERMS, by_code, case, manual, random_rows, sheet

every_method = pytest.mark.parametrize("method", METHODS)
seeded = settings(derandomize=True, max_examples=15, deadline=None, database=None)
KEYS = ("S", "O", "D", "RI")
number = st.integers(0, 10) | st.sampled_from([2.5, 6.25, 7.5])
opinion = number | st.sampled_from(list(TERMS))
cell = opinion | st.lists(opinion, min_size=3, max_size=3)
weights = st.sampled_from(
    [{}, {"weights": {"method": "entropy"}}, {"weights": {"method": "combined"}}, manual(S=3, O=0, D=1, RI=1)]
)
EDGES = {
    "one row": [(5, 4, 3)],
    "all rows equal": [(5, 4, 3)] * 3,
    "equal but for rounding": [(3.3, 4, 3), (1.1 + 2.2, 4, 3)],
    "a constant column": [(5, 1, 9), (5, 7, 2), (5, 3, 3)],
    "zero ratings": [(0, 4, 0), (6, 0, 0), (0, 0, 0)],
    "lowest on everything": [(1, 1, 1), (5, 9, 2), (8, 3, 7)],
}


def params_for(method, chosen):
    return chosen if METHODS[method].weighted else {}


@every_method
@seeded
@given(rows=st.lists(st.tuples(*[cell] * 4), min_size=1, max_size=7), chosen=weights, data=st.data())
def test_row_order_changes_nothing_and_equal_rows_tie(method, rows, chosen, data):
    rows = [*rows, rows[0]]
    order = data.draw(st.permutations(range(len(rows))))
    params = params_for(method, chosen) | {"panel": data.draw(st.sampled_from(["mean", "median", "max", "mamdani"]))}
    result, shuffled = (run(sheet(each, KEYS), method, params) for each in (rows, [rows[i] for i in order]))
    assert shuffled.scores.tolist() == result.scores[order].tolist()
    assert shuffled.ranks.tolist() == result.ranks[order].tolist()
    assert result.ranks[0] == result.ranks[-1]
    assert all(rank == 1 + (result.ranks < rank).sum() for rank in result.ranks)
    json.dumps(result.to_json(), allow_nan=False)


@pytest.mark.parametrize("method", [key for key, method in METHODS.items() if method.monotone])
@pytest.mark.parametrize("seed", range(4))
def test_a_row_at_least_as_risky_on_everything_never_ranks_lower(method, seed):
    rows = np.array(random_rows(60, seed, factors=4))
    ranks = run(sheet(rows.tolist(), KEYS), method, params_for(method, manual(S=4, O=seed, D=2, RI=1))).ranks
    risk = rows * [1, 1, 1, -1]
    above, below = np.nonzero((risk[:, None] >= risk).all(axis=-1))
    assert (ranks[above] <= ranks[below]).all()


@every_method
@pytest.mark.parametrize("edge", EDGES)
def test_edge_cases_give_finite_numbers(method, edge):
    snapshot = sheet(EDGES[edge])
    for chosen in ({}, manual(S=0, O=1, D=1), {"weights": {"method": "entropy"}}):
        params = params_for(method, chosen)
        result = run(snapshot, method, params)
        assert np.isfinite(result.scores).all()
        assert "equal" not in edge or set(result.ranks) == {1}
        json.dumps([result.to_json(), explain(snapshot, method, params, "FM1")], allow_nan=False)


@every_method
def test_a_row_without_a_rating_is_unrated_and_changes_nothing(method):
    result = run(sheet([(5, None, 3), (2, 3, 4), (9, 8, 7)]), method)
    assert result.unrated == ["FM1"]
    assert np.isnan(result.scores[0]) and np.isnan(result.ranks[0])
    assert result.scores[1:].tolist() == run(sheet([(2, 3, 4), (9, 8, 7)]), method).scores.tolist()


@every_method
def test_only_methods_that_use_a_factor_miss_it(method):
    result = run(sheet([(5, 4, 3, None), (2, 3, 4, 6)], KEYS), method)
    assert result.unrated == ([] if METHODS[method].needs else ["FM1"])


@every_method
@pytest.mark.parametrize("rows", [[], [(None, 2, 3)]])
def test_nothing_to_rank_is_an_empty_result(method, rows):
    result = run(sheet(rows), method, params_for(method, {"weights": {"method": "combined"}}))
    assert result.to_json()["rows"] == []
    assert len(result.to_frame()) == len(result.unrated) == len(rows)
    assert not is_heavy(sheet(rows), method)


@every_method
def test_only_three_methods_check_the_scale(method):
    reason = why_not(sheet([(50, -3, 2), (2, 3, 4), (7, 1e6, 1)]), method)
    if method in ("action_priority", "prism", "probabilistic_fuzzy"):
        assert "S of FM1 is 50, outside 1 to 10" in reason
    else:
        assert reason is None


@every_method
@pytest.mark.parametrize("size", [1e-300, 1e200, 1.7e308])
def test_extreme_numbers_are_ranked_or_refused(method, size):
    snapshot = sheet([(size, -size, size), (-size, size, 1), (2, 3, size)])
    try:
        outcome = [run(snapshot, method).to_json(), explain(snapshot, method, {}, "FM1")]
    except NotApplicable as reason:
        assert "too large" in str(reason) or "scale" in str(reason)
    else:
        json.dumps(outcome, allow_nan=False)


@every_method
def test_filled_in_parameters_repeat_the_run(method):
    snapshot = case("clutch.csv")
    first = run(snapshot, method, {"panel": "mamdani"}).to_json()
    assert run(snapshot, method, json.loads(json.dumps(first["params"], sort_keys=True))).to_json() == first


@every_method
def test_an_explanation_is_tables_from_the_opinions_to_the_rank(method):
    snapshot = case("clutch.csv")
    steps, row = explain(snapshot, method, {}, "CM3"), by_code(run(snapshot, method))["CM3"]
    for step in steps:
        assert step["title"] and step["text"].endswith(".") and step["rows"]
        assert {len(line["values"]) for line in step["rows"]} == {len(step["columns"])}
    assert steps[0]["rows"][1] == {
        "label": "Expert 2 (weight 1)",
        "values": ["MG (5, 7, 9)", "MG (5, 7, 9)", "F (3, 5, 7)"],
    }
    assert ("centroid weights" in steps[1]["title"]) == METHODS[method].weighted
    assert [steps[-1]["rows"][i]["values"] for i in (0, -1)] == [[row["score"]], [row["rank"]]]


@pytest.fixture(scope="module")
def ten_thousand():
    return sheet(random_rows(10_000))


@every_method
def test_ten_thousand_rows_are_ranked(method, ten_thousand):
    ranks = run(ten_thousand, method).ranks
    assert len(ranks) == 10_000 and ranks.min() == 1 and ranks.max() > 5_000
