import itertools
import random

import numpy as np
import pytest
from scipy.stats import friedmanchisquare

from methods.engines import Factor, Opinion, Panelist, Row, Snapshot, run
from methods.engines.concordance import concordance, leanings
from methods.engines.disagreement import METHOD_KEYS, disagreements

FACTORS = [Factor(key, key) for key in "SOD"]


def panel(table, weights=(1, 1), factors=FACTORS):
    """Each cell of the table is a tuple of opinions, one for each expert."""
    rows = [
        Row(
            f"FM{n}",
            "",
            opinions={
                f.key: [Opinion(i, (x, x, x)) for i, x in enumerate(cell)] for f, cell in zip(factors, row, strict=True)
            },
        )
        for n, row in enumerate(table, 1)
    ]
    return Snapshot.build(factors, rows, [Panelist(f"E{i}", weight) for i, weight in enumerate(weights)])


def found(snapshot, method="action_priority", top=1):
    return disagreements(snapshot, np.ones(snapshot.agreed.shape[1:], dtype=bool), method, top)


@pytest.mark.parametrize("method", METHOD_KEYS)
@pytest.mark.parametrize("seed", range(12))
def test_the_stakes_are_those_of_ranking_again_at_each_end(method, seed):
    draw = random.Random(seed)
    # Few values, so that ties at the edge of the top are common.
    values, top = draw.sample(range(1, 11), draw.choice([2, 3, 10])), draw.randint(1, 4)
    table = [[tuple(draw.choices(values, k=2)) for _ in "SOD"] for _ in range(draw.randint(1, 9))]
    listed = found(panel(table), method, top)
    assert {(one.row, one.factor) for one in listed} == {
        (i, j) for i, j in itertools.product(range(len(table)), range(3)) if len(set(table[i][j])) > 1
    }
    for one in listed:
        outcomes = []
        for end in (min, max):
            tried = [list(row) for row in table]
            for j in range(3) if one.together else [one.factor]:
                tried[one.row][j] = (end(table[one.row][j]),)
            ranks, priorities = (
                run(panel(tried), method).ranks,
                run(panel(tried), "action_priority").details["priority"],
            )
            outcomes.append((priorities[one.row], ranks[one.row], (ranks <= top).tolist()))
        priorities, ranks, tops = zip(*outcomes, strict=True)
        assert (one.stakes.priorities, one.stakes.ranks) == (priorities, ranks)
        assert one.stakes.changes_top == (tops[0] != tops[1])


def test_whether_a_row_is_high_comes_first_and_a_wide_but_harmless_gap_last():
    table = [[(10,), (10,), (1, 10)], [(5,), (6,), (1, 2)], [(9,), (3,), (5, 7)]]
    assert [(one.row, one.matters) for one in found(panel(table))] == [(2, True), (1, True), (0, False)]


def test_disagreements_that_matter_only_together_are_not_passed_over():
    table = [[(10,), (10,), (10,)], [(5, 7), (2, 4), (4,)]]
    assert [(one.factor, one.together, one.stakes.priorities) for one in found(panel(table))] == [
        (0, True, ("L", "M")),
        (1, True, ("L", "M")),
    ]


def test_an_expert_of_no_weight_starts_no_dispute():
    assert found(panel([[(2, 10), (5, 5), (5, 5)]], weights=(1, 0))) == []


def test_a_disagreement_whose_stakes_cannot_be_told_is_kept_for_the_meeting():
    table = [[(5,), (5,), (5,), (2, 9)], [(2, 9), (), (5,), (5,)]]
    listed = found(panel(table, factors=[*FACTORS, Factor("RI", "RI", True)]))
    assert [(one.row, one.factor, one.stakes, one.matters) for one in listed] == [
        (0, 3, None, True),
        (1, 0, None, True),
    ]


@pytest.mark.parametrize("seed", range(10))
def test_kendalls_w_agrees_with_scipys_friedman_test_ties_included(seed):
    ratings = np.random.default_rng(seed).integers(1, 6, (4, 9)).astype(float)
    friedman, ours = friedmanchisquare(*ratings.T), concordance(ratings)
    assert (ours.w, ours.p) == pytest.approx((friedman.statistic / (4 * 8), friedman.pvalue))


def test_kendalls_w_at_its_edges():
    nan = np.nan
    assert concordance(np.array([[1.0, 2, 3], [4, 7, 9]])).w == 1
    assert concordance(np.array([[1.0, 2, 3], [3, 2, 1]])).w == 0
    for no_order in (np.full((3, 4), 5.0), np.array([[1.0, 2, 3]]), np.empty((0, 3)), np.full((2, 3), nan)):
        assert concordance(no_order) is None
    gaps = concordance(np.array([[1, 2, 3, 4], [1, 2, nan, 5], [9, nan, nan, nan]]))
    assert (gaps.w, gaps.experts, gaps.rows) == (1, 2, 3)


def test_one_who_rates_high_does_not_make_the_others_low():
    usual = np.tile(np.arange(1.0, 9), (3, 1))
    high, *others = leanings(usual + np.c_[[2, 0, 0]])
    assert (high.offset, high.consistent) == (2, True)
    assert [(one.offset, one.consistent) for one in others] == [(0, False)] * 2
    assert not leanings(usual[:, :3] + np.c_[[2, 0, 0]])[0].consistent  # three cells prove nothing


def test_rpn_takes_an_opinion_under_1_as_it_stands():
    factors = [Factor(key, key, scale=(0, 10)) for key in "SOD"]
    # FM1 scores 27 or 108, on either side of FM2's 64. Counting 1/3 as 1 would make it 81.
    table = [[(9, 9), (9, 9), (1 / 3, 4 / 3)], [(4, 4), (4, 4), (4, 4)]]
    [one] = found(panel(table, factors=factors), "rpn")
    assert one.stakes.ranks == (2, 1) and one.stakes.changes_top
