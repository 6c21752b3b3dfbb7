"""The values that the papers print, and worked examples from the wider literature."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from methods.engines import ParameterError, explain, fuzzy_ahp, membership_plots, prism, rank, run
from methods.engines.action_priority import priorities
from methods.engines.electre3 import distil
from methods.engines.repairability import GRADES, repairability_index

from .builders import EQUAL, by_code, case, read_csv, read_json, sheet

GRID = np.array(list(product(range(1, 11), repeat=3))).T


def published(method):
    examples = [example for example in read_json("published.json") if example["method"] == method]
    return pytest.mark.parametrize("example", examples, ids=[example["id"] for example in examples])


def rank_example(example, **params):
    inputs = example["inputs"]
    keys = [f"C{j}" for j in range(len(inputs["weights"]))]
    return rank(
        pd.DataFrame(inputs["matrix"], columns=keys),
        example["method"],
        weights={"method": "manual", "values": dict(zip(keys, inputs["weights"], strict=True))},
        lower_is_riskier=[key for key, kind in zip(keys, inputs["types"], strict=True) if kind < 0],
        **params,
    )


def table_of(steps, title):
    return {line["label"]: line["values"] for step in steps if step["title"] == title for line in step["rows"]}


@pytest.mark.parametrize("entry", read_json("expected.json"), ids=lambda entry: f"{entry['name']}: {entry['source']}")
def test_case_study(entry):
    result = run(case(entry["file"]), entry["method"], entry["params"])
    rows = by_code(result)
    for name, wanted in entry["expect"].items():
        got = result.weights if name == "weights" else {code: row[name] for code, row in rows.items()}
        assert got == (wanted if name in ("outranks", "priority") else approx(wanted, abs=entry["tolerance"]))


@pytest.mark.parametrize(
    ("aggregation", "mean", "distinct", "threshold"),
    [("additive", 13.48, 19, 16), ("multiplicative", 46.32, 42, 64), ("squares", 102.64, 52, 136)],
)
def test_bognar_hegedus_2022_table_1(aggregation, mean, distinct, threshold):
    numbers = prism.prism_numbers(*GRID, aggregation)
    assert numbers.mean() == approx(mean, abs=0.006)
    assert len(set(numbers)) == distinct
    assert prism.default_threshold(aggregation) == threshold
    assert prism.default_threshold("rpn") == 240


def test_aiag_vda_2019_bands():
    for band in read_csv("action-priority.csv"):
        ranges = (range(int(band[f"{key}_min"]), int(band[f"{key}_max"]) + 1) for key in "sod")
        assert set(priorities(*np.ix_(*ranges)).ravel()) == {band["ap"]}
    assert [(priorities(*GRID) == letter).sum() for letter in "HML"] == [318, 214, 468]


def test_kahouadji_belkaid_2025_table_11_distances_are_four_times_ours():
    snapshot = case("robot-arm.csv")
    topsis, vikor = (by_code(run(snapshot, method, EQUAL))["FM1"] for method in ("topsis", "vikor"))
    ours = [topsis["to_riskiest"], topsis["to_safest"], vikor["utility"], vikor["regret"]]
    assert [4 * value for value in ours] == approx([0.4537, 0.6565, 1.5946, 0.8333], abs=1e-4)


def test_kahouadji_belkaid_2025_table_9():
    grades = dict(zip((grade.key for grade in GRADES), (10, 6, 8, 4, 3, 3, 3, 3, 9, 6, 9, 7), strict=True))
    assert repairability_index(grades) == 7
    assert repairability_index(dict.fromkeys(grades, 10)) == 10
    with pytest.raises(ParameterError, match=r"grades\.price"):
        repairability_index(grades | {"price": 11})


def test_anes_abreu_2024_table_7():
    row = by_code(run(case("blood-transfusion.csv"), "cocoso", {"variant": "weighted_power"}))["FM16"]
    assert [row[name] for name in ("sum", "power", "k_a", "k_b")] == approx([0.69, 1.95, 2.64, 5.68], abs=0.006)
    assert row["k_c"] == approx(0.987525, abs=1e-6)


def test_aghazadeh_ardebili_2026_table_8_from_table_4_as_printed():
    matrix = np.ones((3, 3, 3))
    for (i, j), value in {
        (0, 1): (0.182, 0.288, 0.588),
        (0, 2): (0.294, 0.48, 1.667),
        (1, 2): (3.5, 1.5, 2.083),
    }.items():
        matrix[:, i, j], matrix[:, j, i] = value, 1 / np.flip(value)
    assert fuzzy_ahp.buckley(matrix)[2] == approx([0.187, 0.549, 0.264], abs=1e-3)


def test_aghazadeh_ardebili_2026_tables_9_and_10():
    steps = explain(case("clutch.csv"), "fuzzy_topsis", {}, "CM1")
    assert table_of(steps, "Triangles")["Lower"] == approx([7, 4.6, 0.6])
    assert table_of(steps, "Ratings")["Rating in use"] == approx([8.667, 6.533, 2.067], abs=1e-3)


def test_cardiel_ortega_baeza_serrato_2024_table_9():
    steps = explain(case("knitting-table-11.csv"), "probabilistic_fuzzy", {}, "E4")
    rules = table_of(steps, "Rules that fired")
    assert rules["R9"] == ["High", "Low", "Low", "Low", approx(0.00317, abs=5e-6), "Yes"]
    assert {name for name, rule in rules.items() if rule[-1] == "Yes"} == {"R9", "R18", "R21"}
    assert table_of(steps, "Aggregation")["Strength"] == approx([0.00317, 0.00177, 0.00317], abs=5e-6)


def test_cardiel_ortega_baeza_serrato_2024_tables_5_to_7():
    occurrence, detection, severity = membership_plots(run(sheet([(5, 8, 4)]), "probabilistic_fuzzy"), "FM1")
    assert occurrence["curves"][2]["y"][:3] == approx([0.015, 0.045, 0.089], abs=5e-4)
    assert detection["curves"][1]["y"][4:7] == approx([0.201, 0.251, 0.215], abs=5e-4)
    assert severity["curves"][2]["y"][7:] == approx([0.075, 0.315, 0.599], abs=5e-4)
    assert [plot["rating"] for plot in (occurrence, detection, severity)] == [8, 4, 5]


@published("topsis")
def test_tzeng_huang_2011(example):
    assert rank_example(example).scores == approx(example["expected"]["closeness"], abs=example["abs_tol"])


@published("vikor")
def test_opricovic_tzeng_2007(example):
    frame, expected = rank_example(example, v=example["inputs"]["v"]).to_frame(), example["expected"]
    for column, name in (("utility", "S"), ("regret", "R"), ("score", "Q")):
        assert frame[column].tolist() == approx(expected[name], abs=example["abs_tol"])
    assert np.flatnonzero(frame["compromise"]).tolist() == expected["compromise_set"]


@published("buckley")
def test_sun_2010(example):
    fuzzy = fuzzy_ahp.buckley(np.moveaxis(np.array(example["inputs"]["matrix"]), -1, 0))[1]
    assert approx(np.array(example["expected"]["fuzzy_weights"]), abs=example["abs_tol"]) == fuzzy.T


@published("electre3_distillation")
def test_published_distillation(example):
    def classes(numbers):
        return [np.flatnonzero(numbers == number).tolist() for number in np.unique(numbers)]

    scored = distil(np.array(example["inputs"]["credibility"], dtype=float), np.arange(5), np.ones(5))
    assert example["expected"] == {
        "descending": classes(scored["descending"]),
        "ascending": classes(scored["ascending"]),
        "final_at_least_as_good": scored["outranking"].relation.astype(int).tolist(),
        "final_levels": classes(scored["outranking"].levels),
    }
