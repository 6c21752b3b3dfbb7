import pytest

from analyses.services.factors import add_factor
from analyses.services.failure_modes import delete_failure_mode, update_failure_mode
from methods.engines import METHODS, running
from tests.methods.dashboards.cases import act, add_rows, panel_round, project_on


@pytest.fixture
def profile(api, cast):
    return lambda row, **query: api(cast.owner).get(f"/api/v1/failure-modes/{row.pk}/profile/", query).json()


def best(figures):
    return [step["factor"] for step in figures["improvements"] if step["is_best"]]


def test_it_has_a_rank_under_every_method(profile, rows):
    ranks = {entry["method"]: entry for entry in profile(rows["FM11"])["ranks"]}
    assert list(ranks) == list(METHODS)
    assert (ranks["prism"]["rank"], ranks["prism"]["score"], ranks["prism"]["among"]) == (1, 80, 11)
    assert (ranks["rpn"]["rank"], ranks["rpn"]["tied_with"]) == (10, 1)


def test_the_best_step_lowers_the_priority_before_it_lowers_the_rpn(profile, rows):
    figures = profile(rows["FM16"])
    assert figures["advice"] == (
        "The step that helps most: prevent the cause (O from 6 to 5). "
        "That takes its priority from High to Medium and its RPN from 240 to 200."
    )
    assert best(profile(rows["FM16"], method="rpn")) == ["D"]


@pytest.mark.parametrize("method", ["action_priority", "vikor", "electre", "consensus"])
def test_a_step_predicts_what_making_it_does(profile, rows, cast, method):
    row = rows["FM18"]
    for step in profile(row, method=method)["improvements"]:
        update_failure_mode(row, cast.owner, {"ratings": {step["factor"]: step["after"]}})
        assert step["outcome"].items() <= profile(row, method=method)["failure_mode"].items()
        update_failure_mode(row, cast.owner, {"ratings": {step["factor"]: step["before"]}})


def test_steps_stay_on_the_scale_and_equal_gains_are_all_named(profile, project, cast):
    safest, even, fraction = add_rows(project, cast.owner, (1, 1, 1), (5, 5, 1), (1.5, 1, 1))
    assert profile(safest)["improvements"] == []
    assert best(profile(even)) == ["S", "O"]
    assert [step["after"] for step in profile(fraction)["improvements"]] == [1]


def test_a_step_on_terms_is_the_next_term(profile, cast):
    _, (row,) = project_on(cast.owner, "terms", ("MG", "VP", "VG"))
    steps = {step["factor"]: step["after"] for step in profile(row)["improvements"]}
    assert steps == pytest.approx({"S": 5, "D": 26 / 3})


def test_a_lower_is_riskier_factor_steps_up(profile, project, cast):
    add_factor(project, cast.owner, "RI")
    row, _ = add_rows(project, cast.owner, (1, 1, 1, 2), (1, 1, 1, 8))
    (step,) = profile(row, method="topsis")["improvements"]
    assert (step["remedy"], step["after"]) == ("raise Repairability index", 3)


def test_what_cannot_rank_it_says_why(profile, cast, monkeypatch):
    _, (rated, unrated) = project_on(cast.owner, 5, (2, 2, 2), (4, 4))
    assert profile(unrated)["summary"] == "FM2 has no rank. It lacks a rating for Detection."
    monkeypatch.setattr(running, "HEAVY_SECONDS", 0)
    reasons = {entry["method"]: entry["why_not"] for entry in profile(rated)["ranks"]}
    assert "1–10" in reasons["action_priority"]
    assert "run it from the Ranking page" in reasons["electre3"]
    assert reasons["prism"] is None


def test_no_single_expert_s_rating_is_shown(profile, web, project, cast):
    (row,) = add_rows(project, cast.owner, (7,))
    panel_round(row, cast.owner, {"First expert": (2, 3, 4), "Second expert": (2, 6, 4)})
    assert profile(row)["ratings"][:2] == [
        {"factor": "S", "value": 7, "origin": "agreed", "experts": 2},
        {"factor": "O", "value": 4.5, "origin": "panel", "experts": 2},
    ]
    page = web(cast.viewer).get(row.get_absolute_url()).text
    assert "Mean of 2 experts" in page
    below, above = (level.label for level in project.factors.get(key="O").scale.levels if level.value in (4, 5))
    assert f"{below} to {above.lower()}" in page
    assert "First expert" not in page
    assert "What each expert said" not in page
    assert "What each expert said" in web(cast.editor).get(row.get_absolute_url()).text


def test_the_page_lists_its_actions_until_it_is_deleted(web, rows, cast):
    act(rows["FM1"], cast.owner, days=-1, description="Redesign the form")
    assert "Redesign the form" in web(cast.viewer).get(rows["FM1"].get_absolute_url()).text
    delete_failure_mode(rows["FM1"], cast.owner)
    assert web(cast.viewer).get(rows["FM1"].get_absolute_url()).status_code == 404
