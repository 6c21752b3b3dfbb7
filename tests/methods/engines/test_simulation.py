import json
from collections import Counter
from dataclasses import replace
from functools import reduce
from itertools import product
from operator import add

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.stats import triang

from methods.engines import (
    METHODS,
    MethodError,
    NotApplicable,
    ParameterError,
    Simulation,
    Snapshot,
    Tally,
    run,
    simulate,
)
from methods.engines.problem import Problem
from methods.engines.simulation import by_class, plan, tally
from methods.engines.simulation.by_batch import drawn_weights

from .builders import EQUAL, TERMS, by_code, case, manual, random_rows, sheet

COLUMNS = "mean p5 p50 p95 p_over_threshold p_first p_top p_top_se rank_mean rank_p5 rank_p95"
MIXED = [(8, 8, 1), (10, 6, "F"), ([7, "G", 9], 7, 5), (7.5, "VP", 9), (8, 8, 1)]
WEIGHTS = [1, 2, 4]


def simulated(snapshot, method, params=None, **settings):
    result = Simulation(snapshot, method, params, {"seed": 1, **settings}).run()
    return {code: row["simulation"] for code, row in by_code(result).items()}


def exact_rating(cell, spread):
    chances = Counter()
    if isinstance(cell, list):
        for opinion, weight in zip(cell, WEIGHTS, strict=True):
            chances.update({x: p * weight / sum(WEIGHTS) for x, p in exact_rating(opinion, spread).items()})
    elif cell in TERMS:
        low, peak, high = TERMS[cell]
        cdf = triang((peak - low) / (high - low), low, high - low).cdf
        for x in range(11):
            chances[max(x, 1)] += cdf(x + 0.5) - cdf(x - 0.5)
    else:
        for move, chance in ((-1, spread), (0, 1 - 2 * spread), (1, spread)):
            chances[min(10, max(1, cell + move))] += chance
    return +chances


def exact_row(row, method, spread):
    """The chance of each (score, tie-break)."""
    chances = Counter()
    for (s, ps), (o, po), (d, pd_) in product(*(exact_rating(cell, spread).items() for cell in row)):
        partials = [o * s, o * d, d * s]
        chances[(s * o * d, 0) if method == "rpn" else (max(partials), partials.count(max(partials)))] += ps * po * pd_
    return chances


def exact_ranks(own, others):
    """The chance of each rank: given a row's outcome, each other row is above it independently."""
    ranks = 0
    for outcome, chance in own.items():
        above = [sum(p for theirs, p in other.items() if theirs > outcome) for other in others]
        ranks = ranks + chance * reduce(np.convolve, ([1 - p, p] for p in above))
    return ranks


def assert_mean(got, values, chances, draws):
    mean = np.dot(values, chances)
    variance = np.dot((values - mean) ** 2, np.abs(chances))  # a chance of 0 can come out as -1e-17
    assert got == approx(mean, abs=4 * np.sqrt(variance / draws) + 1e-9)


def assert_percentile(got, values, chances, share):
    assert got in values
    assert chances[values < got].sum() < share + 0.01 and chances[values <= got].sum() > share - 0.01


@pytest.fixture(params=["by class", "by batch"])
def either_way(request, monkeypatch):
    if request.param == "by batch":
        monkeypatch.setattr(by_class, "MAX_COMBINATIONS", 0)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(plan, "CHUNK_SECONDS", 0.001)


@pytest.mark.parametrize("method", ["rpn", "prism"])
@pytest.mark.parametrize("spread", [0.25, 0.1])
def test_it_agrees_with_exact_enumeration(method, spread, either_way):
    draws, places = 60_000, np.arange(1, len(MIXED) + 1)
    figures = simulated(sheet(MIXED, weights=WEIGHTS), method, draws=draws, top=2, spread=spread)
    exact = [exact_row(row, method, spread) for row in MIXED]
    for position, own in enumerate(exact):
        got, ranks = figures[f"FM{position + 1}"], exact_ranks(own, exact[:position] + exact[position + 1 :])
        scores, chances = np.array([score for score, _ in own]), np.array(list(own.values()))
        assert_mean(got["mean"], scores, chances, draws)
        for name, values in (("rank_mean", places), ("p_first", places == 1), ("p_top", places <= 2)):
            assert_mean(got[name], values * 1.0, ranks, draws)
        for percent in (5, 50, 95):
            assert_percentile(got[f"p{percent}"], scores, chances, percent / 100)
        for percent in (5, 95):
            assert_percentile(got[f"rank_p{percent}"], places, ranks, percent / 100)
        assert got["p_top_se"] == approx(np.sqrt(got["p_top"] * (1 - got["p_top"]) / draws))
        if method == "prism":
            assert_mean(got["p_over_threshold"], (scores >= 64) * 1.0, chances, draws)
        else:
            assert got["p_over_threshold"] is None


@pytest.mark.parametrize("method", METHODS)
def test_without_spread_every_draw_is_the_plain_run(method):
    snapshot = sheet([*random_rows(6), (7.5, 2.25, 3), (None, 1, 1), (1, 1, 1)], counts={2: [8, 9]})
    figures = simulated(snapshot, method, draws=5, spread=0)
    for code, row in by_code(run(snapshot, method)).items():
        assert [figures[code][name] for name in ("mean", "p5", "p50", "p95")] == approx([row["score"]] * 4)
        assert [figures[code][name] for name in ("rank_mean", "rank_p5", "rank_p95")] == [row["rank"]] * 3
    assert "FM8" not in figures


@pytest.mark.parametrize("key", METHODS)
def test_a_batch_is_scored_as_its_draws_would_be_one_by_one(key):
    rng, keys, method = np.random.default_rng(0), ("S", "O", "D", "RI"), METHODS[key]
    tables, weights = rng.integers(1, 11, (4, 5, 6)).astype(float), rng.dirichlet(np.ones(4), 5).T
    tables[0, 0], tables[:, 1] = 4, 7  # one draw with a constant column, and one with all rows equal
    problem = Problem.of(sheet(tables[:, 0].T.tolist(), keys), method, None)
    batch = replace(problem.matrix.with_ratings(tables[: len(problem.matrix.factors)]), weights=weights[:, :, None])
    scored = method.score(batch, problem.params)
    for draw in range(5):
        params = manual(**dict(zip(keys, weights[:, draw], strict=True))) if method.weighted else {}
        alone = run(sheet(tables[:, draw].T.tolist(), keys), key, params)
        assert scored.scores[draw] == approx(alone.scores)
        assert method.ranks(scored)[draw].tolist() == alone.ranks.tolist()


@pytest.mark.parametrize("method", ["prism", "topsis"])
def test_chunks_run_apart_and_merged_in_any_order_give_the_identical_result(method, small_chunks):
    snapshot = case("clutch.csv")
    whole = Simulation(snapshot, method, None, {"draws": 3_001, "seed": 5, "weights_uncertainty": "order"})
    job = (Snapshot.from_json(json.loads(json.dumps(snapshot.to_json()))), method, whole.params, whole.settings)
    stored = [Simulation(*job).run_chunk(index).to_bytes() for index in reversed(range(whole.chunks))]
    merged = reduce(add, map(Tally.from_bytes, stored[::2] + stored[1::2]))
    assert whole.chunks > 1 and set(merged.rank_counts.sum(axis=1)) == {3_001}
    assert whole.finish(merged).to_json() == whole.run().to_json()


def test_a_chunk_counted_twice_or_not_at_all_is_refused(small_chunks):
    simulation = Simulation(case("clutch.csv"), "topsis", None, {"draws": 2_000})
    first = simulation.run_chunk(0)
    with pytest.raises(MethodError, match="twice"):
        first + first
    with pytest.raises(MethodError, match="1 were counted"):
        simulation.finish(first)


def test_the_seed_is_recorded_and_decides_the_result(small_chunks):
    table, heard = pd.DataFrame(random_rows(8), columns=list("SOD")), []
    result = simulate(table, "prism", draws=5_000, progress=heard.append)
    again, other = (simulate(table, "prism", draws=5_000, seed=result.simulation["seed"] + step) for step in (0, 1))
    assert again.to_json() == result.to_json() and other.to_json()["rows"] != result.to_json()["rows"]
    assert list(result.to_frame().columns[-11:]) == list(result.to_json()["rows"][0]["simulation"]) == COLUMNS.split()
    assert len(heard) > 1 and heard == sorted(heard) and heard[-1] == 1


def test_sorting_the_worksheet_changes_nothing():
    codes = list("ABCDE")
    forwards, backwards = sheet(MIXED, codes=codes), sheet(MIXED[::-1], codes=codes[::-1])
    assert simulated(forwards, "vikor", draws=200) == simulated(backwards, "vikor", draws=200)


def test_acceptability_shares_add_up_and_are_bounded():
    result = Simulation(sheet(random_rows(80)), "prism", None, {"draws": 500, "seed": 1}).run()
    matrix, rows = result.simulation["acceptability"], by_code(result)
    assert np.shape(matrix["shares"]) == (50, 30) == (len(matrix["codes"]), len(matrix["ranks"]))
    assert np.sum(matrix["shares"], axis=1) + matrix["beyond"] == approx(1)
    assert [line[0] for line in matrix["shares"]] == [rows[code]["simulation"]["p_first"] for code in matrix["codes"]]


def test_binned_ranks_widen_only_the_interval(monkeypatch, either_way):
    snapshot = sheet(random_rows(600))
    unbinned = simulated(snapshot, "rpn", draws=40, top=345)
    monkeypatch.setattr(tally, "EXACT_ROWS", 100)
    monkeypatch.setattr(tally, "CELLS", 100)
    binned = simulated(snapshot, "rpn", draws=40, top=345)
    assert binned != unbinned
    for code, exact in unbinned.items():
        low, high = binned[code].pop("rank_p5"), binned[code].pop("rank_p95")
        assert low <= exact.pop("rank_p5") <= low * 1.02 and high / 1.02 <= exact.pop("rank_p95") <= high
        assert binned[code] == exact


def test_drawn_weights_keep_the_order_and_average_to_the_centroid():
    rng = np.random.default_rng(0)
    ordered = drawn_weights(np.array([0.2, 0.5, 0.3]), "order", 20_000, rng)[..., 0]
    assert (ordered[1] >= ordered[2]).all() and (ordered[2] >= ordered[0]).all()
    assert ordered.mean(axis=1) == approx([2 / 18, 11 / 18, 5 / 18], abs=0.005)
    for weights, uncertainty in (([1 / 3] * 3, "order"), ([0.8, 0.1, 0.1], "any")):
        assert drawn_weights(np.array(weights), uncertainty, 20_000, rng).mean(axis=1) == approx(1 / 3, abs=0.01)


@pytest.mark.parametrize(("uncertainty", "share"), [("none", 1), ("order", 1), ("any", 0.5)])
def test_uncertain_weights_move_the_ranks(uncertainty, share):
    figures = simulated(sheet([(9, 2), (2, 9)], "SO"), "fuzzy_rpn", spread=0, weights_uncertainty=uncertainty)
    assert figures["FM1"]["p_first"] == approx(share, abs=0.02)


def test_ratings_stay_on_their_own_scale():
    figures = simulated(sheet([(4, 4, 4), (0, 1, 0.5)], scale=(1, 4)), "rpn")
    assert (figures["FM1"]["p95"], figures["FM2"]["p5"]) == (64, 1)
    assert figures["FM2"]["mean"] == approx(1.25**3, abs=0.05)
    with pytest.raises(NotApplicable, match="S of FM1 is 11"):
        Simulation(sheet([(11, 1, 1)]), "topsis", EQUAL)
    with pytest.raises(NotApplicable, match="nothing to simulate"):
        Simulation(sheet([(None, 1, 1)]), "rpn")


def test_limits_are_named_at_once():
    snapshot = sheet(random_rows(1_000))
    assert Simulation(snapshot, "prism", None, {"draws": 1_000_000}).chunks > 8
    for method, draws, limit in (("prism", 2_000_001, "2,000,000,000"), ("consensus", 5_001, "ELECTRE is 5,000,000")):
        with pytest.raises(ParameterError, match=rf"simulation\.draws: .*{limit} draws × rows"):
            Simulation(snapshot, method, None, {"draws": draws})
    with pytest.raises(NotApplicable, match="1,500 rows"):
        Simulation(sheet(random_rows(1_600, factors=4), "SODX"), "electre3", None, {"draws": 1})


def test_a_vanishing_weight_does_not_overflow():
    figures = simulated(sheet([(1, 2, 1), (5, 1, 1), (2, 2, 2)]), "cocoso", manual(S=1, O=1e-320, D=1), draws=50)
    assert all(np.isfinite(row["mean"]) for row in figures.values())
