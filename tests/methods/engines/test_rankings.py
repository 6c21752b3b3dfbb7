"""What is particular to each of the scoring methods."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from methods.engines import MethodError, NotApplicable, ParameterError, explain, rank, run, why_not
from methods.engines.numeric import competition_ranks, mid_ranks

from .builders import EQUAL, by_code, case, manual, sheet

WITH_RI = ("S", "O", "D", "RI")


def test_scores_within_the_tolerance_tie_and_the_next_rank_is_skipped():
    ranks = competition_ranks(np.array([0.5, 1000 + 1e-7, 1000, 2000, 0.5 + 1e-8]))
    assert ranks.tolist() == [5, 2, 2, 1, 4]
    assert mid_ranks(ranks).tolist() == [5, 2.5, 2.5, 1, 4]


def test_the_result_has_the_documented_shape():
    result = run(case("robot-arm.csv"), "vikor", EQUAL).to_json()
    assert list(result) == ["method", "params", "weights", "rows", "unrated", "warnings", "summary"]
    assert result["params"] == {"v": 0.5, **EQUAL, "panel": "mean"}
    assert result["rows"][0] == {
        "code": "FM1",
        "name": "Name of FM1",
        "ratings": {"S": 7.5, "O": 2.5, "D": 6.25, "RI": 8},
        "score": approx(0.0494, abs=1e-4),
        "rank": 1,
        "details": {"utility": approx(0.3986, abs=1e-4), "regret": approx(0.2083, abs=1e-4), "compromise": True},
    }
    assert result["summary"]["dq"] == 1 / 11
    assert run(case("robot-arm.csv"), "rpn").weights is None


def test_a_table_keeps_its_row_order_and_index_whatever_the_column_order():
    table = pd.DataFrame({"RI": [2, 9, 5], "D": [3, 3, None], "S": [5, 5, 1], "O": [4, 4, 1]}, index=["b", "a", "c"])
    result = rank(table, "topsis")
    assert list(result.weights) == ["S", "O", "D", "RI"]
    assert result.to_frame()["rank"].dropna().to_dict() == {"b": 1, "a": 2}
    assert result.unrated == ["c"]
    assert rank(table, "topsis", lower_is_riskier=[]).ranks[:2].tolist() == [2, 1]
    assert [row["code"] for row in rank(table.reset_index(drop=True), "rpn").to_json()["rows"]] == ["FM1", "FM2"]


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ([[1, 2, 3]], {}, "DataFrame"),
        (pd.DataFrame({"S": ["high"]}), {}, "column S is not numeric"),
        (pd.DataFrame({"S": [np.inf]}), {}, "infinite"),
        (pd.DataFrame([[1, 2]], columns=["S", "S"]), {}, "twice"),
        (pd.DataFrame(), {}, "at least one factor"),
        (pd.DataFrame({"S": [1]}), {"lower_is_riskier": ["X"]}, "lower_is_riskier"),
        (pd.DataFrame({"S": [1]}), {"scale": (5, 1)}, "scale"),
    ],
)
def test_a_bad_table_is_refused(table, options, message):
    with pytest.raises(MethodError, match=message):
        rank(table, "topsis", **options)


def test_a_method_says_why_it_does_not_apply():
    assert "Missing: D" in why_not(sheet([(1, 2)], "SO"), "rpn")
    assert "S is rated on 1–5" in why_not(sheet([(1, 2, 3)], scale=(1, 5)), "action_priority")
    assert "higher D" in why_not(sheet([(1, 2, 3)], lower="D"), "prism")


def test_only_a_ranked_row_can_be_explained():
    with pytest.raises(NotApplicable, match="lacks a rating for O"):
        explain(sheet([(1, None, 3)]), "rpn", {}, "FM1")
    with pytest.raises(ParameterError, match="FM9"):
        explain(sheet([(1, 2, 3)]), "rpn", {}, "FM9")


def test_rpn_warns_when_it_multiplies_a_reversed_factor():
    assert "lower RI" in run(case("robot-arm.csv"), "rpn", {"factors": "all"}).warnings[0]
    assert run(case("robot-arm.csv"), "rpn").warnings == []


def test_action_priority_rounds_halves_up_and_flags_severe_rows_that_are_low():
    result = run(sheet([(8.5, 1.5, 6.5), (8.49, 1.5, 6.5), (10, "VP", 10)]), "action_priority")
    assert result.details == {"priority": ["H", "M", "L"], "severe_but_low": [False, False, True]}
    assert "FM3" in result.warnings[0]


def test_prism_breaks_ties_by_maps_and_finds_hidden_risks():
    result = run(sheet([(8, 8, 1), (8, 8, 8), (9, 7, 0.5)]), "prism")
    assert result.ranks.tolist() == [2, 1, 3]
    assert result.details["drivers"] == [["OS"], ["OS", "OD", "DS"], ["OS"]]
    assert result.details["over_threshold"] == [True, True, False]
    assert result.details["hidden"] == [True, False, False]
    assert result.details["rpn"] == [64, 512, 63]


@pytest.mark.parametrize("top", [4, 5, 100])
def test_prism_takes_its_thresholds_from_the_scale(top):
    summary = run(sheet([(2, 3, 4)], scale=(1, top)), "prism").summary
    ratings = np.sort(np.indices((top,) * 3).reshape(3, -1) + 1, axis=0)
    for threshold, grid in ((summary["threshold"], ratings[1:].prod(0)), (summary["rpn_threshold"], ratings.prod(0))):
        assert (grid < threshold).mean() < 0.75 <= (grid <= threshold).mean()


@pytest.mark.parametrize(("method", "score"), [("topsis", 0.5), ("vikor", 0), ("cocoso", 0), ("fuzzy_vikor", 0)])
def test_scores_when_nothing_differs(method, score):
    assert run(sheet([(5, 4, 3)] * 2), method).scores.tolist() == [score] * 2


@pytest.mark.parametrize("method", ["vikor", "cocoso", "fuzzy_vikor"])
def test_a_constant_or_weightless_factor_drops_out_and_the_other_weights_stay(method):
    params = manual(S=1, O=1, D=0, RI=2)
    result = run(sheet([(5, 1, 9, 2), (5, 7, 2, 3), (5, 3, 3, 8)], WITH_RI), method, params)
    other = run(sheet([(9, 1, 1, 2), (9, 7, 8, 3), (9, 3, 5, 8)], WITH_RI), method, params)
    assert result.scores.tolist() == other.scores.tolist()
    assert result.weights == {"S": 0.25, "O": 0.25, "D": 0, "RI": 0.5}
    assert [warning[-2] for warning in result.warnings] == ["S", "D"]


def test_cocoso_scores_the_row_lowest_on_everything_zero():
    scores = run(sheet([(1, 1, 1), (1 + 1e-13, 1, 1), (5, 9, 2), (8, 3, 7)]), "cocoso").scores
    assert scores[:2].tolist() == [0, 0] and (scores[2:] > 1).all()


@pytest.mark.parametrize("method", ["fuzzy_rpn", "fuzzy_topsis", "fuzzy_vikor"])
def test_fuzzy_methods_reverse_a_lower_is_riskier_term(method):
    assert run(sheet([("F", "VP"), ("F", "VG"), ("F", "F")], ("S", "RI")), method).ranks.tolist() == [1, 3, 2]


def test_probabilistic_fuzzy_is_not_monotone():
    assert run(sheet([(5, 8, 7), (6, 8, 7)]), "probabilistic_fuzzy").scores == approx([6.43, 5.65], abs=0.005)


def test_a_failure_history_sets_a_rows_own_rates():
    snapshot = sheet([(5, 5, 5)] * 4, counts={0: [3.36, 4], 1: [1, 2], 2: [10**6]})
    result = run(snapshot, "probabilistic_fuzzy")
    assert np.array(result.details["rates"][:2]) == approx(np.array([[2, 3.68, 6]] * 2))
    assert result.details["own_rates"] == [True, False, True, False]
    assert "used for FM2" in result.warnings[0] and "understates FM3" in result.warnings[1]
    assert result.scores[2] != result.scores[3]
    shared = run(snapshot, "probabilistic_fuzzy", {"rates": "shared"})
    assert set(shared.ranks) == {1} and shared.warnings == []


def test_rules_and_labels_are_editable():
    snapshot = sheet([(5, 8, 4)])
    usual = run(snapshot, "probabilistic_fuzzy")
    assert run(snapshot, "probabilistic_fuzzy", {"rules": {"HLL": "H"}}).scores[0] > usual.scores[0]
    edited = {"rules": dict.fromkeys(usual.params["rules"], "M"), "labels": [*usual.params["labels"][:3], [1, 6, 9]]}
    assert run(snapshot, "probabilistic_fuzzy", edited).scores[0] == 6


def test_consensus_is_the_mean_of_mid_ranks():
    row = by_code(run(case("blood-transfusion.csv"), "consensus", {"methods": ["rpn", "prism"]}))["FM11"]
    assert (row["ranks"], row["score"]) == ({"rpn": 10.5, "prism": 1}, 5.75)


def test_consensus_defaults_to_the_methods_that_apply():
    snapshot = sheet([(1, 2, 3), (5, 4, 3)], scale=(1, 5))
    assert run(snapshot, "consensus").params["methods"] == ["rpn", "prism", "topsis", "cocoso", "electre"]
    assert "1–10" in why_not(snapshot, "consensus", {"methods": ["rpn", "action_priority"]})


def test_consensus_passes_its_weights_on():
    params = {"methods": ["topsis", "vikor"], **manual(S=0, O=0, D=1)}
    assert run(sheet([(9, 9, 1), (1, 1, 2)]), "consensus", params).ranks.tolist() == [2, 1]
