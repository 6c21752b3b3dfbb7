"""The statistics that compare rankings, against SciPy and brute force, and the dominance check."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from methods.engines import comparison, run
from methods.engines.dominance import BLOCK, check_dominance
from tests.methods.engines.builders import random_rows, sheet


def ranked(*scores):
    return stats.rankdata(-np.array(scores), method="min", axis=1)


def tied_rankings(rows, levels):
    """Three alike and one reversed, each with at most so many different ranks."""
    draw = np.random.default_rng(rows)
    scores = (draw.random(rows) + draw.random((4, rows))) * levels // 2
    return ranked(*scores[:3], -scores[3])


@pytest.mark.parametrize(("rows", "levels"), [(5, 6), (12, 4), (12, 1000), (300, 3), (300, 10**6), (2000, 120)])
def test_correlations_agree_with_scipy(rows, levels):
    ranks = tied_rankings(rows, levels)
    assert comparison.spearman(ranks) == approx(stats.spearmanr(ranks, axis=1).statistic)
    assert comparison.kendall(ranks) == approx(np.array([[stats.kendalltau(a, b)[0] for a in ranks] for b in ranks]))


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=2, max_size=25))
def test_any_pattern_of_ties_agrees_with_scipy_or_has_no_correlation(pairs):
    ranks = ranked(*zip(*pairs, strict=True))
    found = [comparison.spearman(ranks)[0, 1], comparison.kendall(ranks)[0, 1]]
    if (ranks == 1).all(axis=1).any():
        assert np.isnan(found).all()
    else:
        assert found == approx([stats.spearmanr(*ranks)[0], stats.kendalltau(*ranks)[0]], abs=1e-12)


def test_overlap_counts_a_top_that_ties_have_lengthened():
    ranks = np.array([[1, 2, 3, 4, 5], [1, 2, 2, 2, 5], [5, 4, 3, 2, 1]])
    assert comparison.top_overlap(ranks, 2).tolist() == [[1, 0.5, 0], [0.5, 1, 0.25], [0, 0.25, 1]]
    assert comparison.ties(ranks[1]) == {"distinct": 3, "tied_rows": 3, "largest": 3}


@pytest.mark.parametrize("rows", [2, 5, 6])
def test_srd_runs_from_the_same_order_to_the_reverse(rows):
    places = np.arange(1, rows + 1)
    distances = comparison.srd(np.array(list(permutations(places))), places)
    assert (distances[0], distances[-1], distances.max()) == (0, 1, 1)


def test_srd_of_few_rows_is_set_against_every_order():
    ranks = tied_rankings(6, 4)
    middles = stats.rankdata(ranks, axis=1)
    reference = middles.mean(axis=0)
    assert comparison.mean_ranks(ranks) == approx(reference)
    found = zip(middles, comparison.srd(ranks, reference), comparison.srd_by_chance(ranks, reference), strict=True)
    for own, distance, chance in found:
        every = np.sort([np.abs(np.array(order) - reference).sum() / 18 for order in permutations(own)])
        assert distance == approx(np.abs(own - reference).sum() / 18)
        assert (chance.exact, chance.shuffles) == (True, 720)
        assert (chance.p5, chance.p50, chance.p95) == approx(every[[35, 359, 683]])
        assert chance.share_as_close == approx((every <= distance + 1e-9).mean())


def test_sampled_srd_claims_no_zero_chance_and_ignores_row_order():
    ranks = tied_rankings(200, 30)
    shuffled = ranks[:, np.random.default_rng(1).permutation(200)]
    chances = comparison.srd_by_chance(ranks, comparison.mean_ranks(ranks))
    assert chances == comparison.srd_by_chance(shuffled, comparison.mean_ranks(shuffled))
    assert chances[0].share_as_close == 1 / (chances[0].shuffles + 1)


@pytest.mark.parametrize(("rows", "factors"), [(1, 3), (40, 3), (40, 5), (BLOCK + 70, 3)])
def test_dominance_agrees_with_brute_force(rows, factors):
    risk = np.array(random_rows(rows, factors=factors), dtype=float).T
    ranks = ranked(risk.sum(axis=0) + np.random.default_rng(2).integers(0, 9, rows))[0]
    gaps = risk[:, :, None] - risk[:, None, :]
    dominates = (gaps >= 0).all(axis=0) & (gaps > 0).any(axis=0)
    reversed_ = dominates & (ranks[:, None] > ranks)
    found = check_dominance(risk, ranks)
    assert (found.pairs, found.violations) == (dominates.sum(), reversed_.sum())
    assert len(found.examples) == min(5, reversed_.any(axis=1).sum())
    assert all(reversed_[pair] for pair in found.examples)


def test_ratings_within_the_tolerance_do_not_dominate_and_a_tie_is_no_reversal():
    assert check_dominance(np.array([[0.1 + 0.2, 0.3], [5, 5]]), np.array([2, 1])).pairs == 0
    tied = check_dominance(np.array([[6.0, 5], [5, 5]]), np.array([1, 1]))
    assert (tied.pairs, tied.violations) == (1, 0)


def test_dominance_shows_that_probabilistic_fuzzy_is_not_monotone():
    snapshot = sheet([(5, 8, 7), (6, 8, 7)])
    fuzzy, rpn = run(snapshot, "probabilistic_fuzzy"), run(snapshot, "rpn")
    assert fuzzy.scores == approx([6.43, 5.65], abs=0.005)
    assert check_dominance(fuzzy.problem.matrix.crisp, fuzzy.ranks).examples == [(1, 0)]
    assert check_dominance(rpn.problem.matrix.crisp, rpn.ranks).violations == 0
