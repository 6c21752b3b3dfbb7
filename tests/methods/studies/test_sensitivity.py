from urllib.parse import parse_qs

import pytest
from pytest import approx

from experts.importance import IMPORTANCE
from experts.models import Expert
from experts.services.ratings import save_judgments
from experts.services.rounds import close_round, open_round
from methods.engines import running
from methods.examples import start_project
from methods.services.runs import start_run
from methods.studies import sensitivity
from methods.studies.queries import WEIGHTED


def ranks(rows, name="rank"):
    return {row["code"]: row[name] for row in rows}


@pytest.mark.parametrize("method", WEIGHTED)
def test_its_rankings_are_those_of_stored_runs(rest, project, rows, cast, method):
    figures = rest(project, "sensitivity", method=method, weights="S:1,O:1,D:2", phi=0.6)
    chosen, default = (start_run(project, cast.owner, method, params).result for params in (figures["params"], None))
    assert ranks(figures["rows"]["results"]) == ranks(chosen["rows"])
    assert ranks(figures["rows"]["results"], "default_rank") == ranks(default["rows"])
    assert figures["weights"]["D"] == approx(0.6 * 0.5 + 0.4 * figures["entropy_weights"]["D"])


def test_the_page_shows_the_figures_of_the_api_and_the_nearest_change(page, rest, project, rows):
    shown, figures = page(project, "sensitivity"), rest(project, "sensitivity")
    assert ranks(shown.context["rows"]) == ranks(figures.pop("rows")["results"])
    assert shown.context["figures"] == figures
    assert "if the weight of Occurrence rises above 28.3% (now 27.8%), FM11 gives way to FM1." in shown.text
    for share, third in ((0.283, "FM11"), (0.284, "FM1")):
        weights = f"S:{(1 - share) * 11 / 13},O:{share},D:{(1 - share) * 2 / 13}"
        assert rest(project, "sensitivity", weights=weights)["in_top"] == ["FM16", "FM18", third]


def test_the_ranking_page_opens_with_the_weights_in_use(page, web, project, rows, cast):
    shown = page(project, "sensitivity", method="vikor", weights="S:1,O:0,D:2", phi=0.5)
    path, _, query = shown.context["ranking_url"].partition("?")
    assert web(cast.owner).post(path, parse_qs(query)).status_code == 302
    run = project.runs.get()
    assert (run.method, run.result["weights"]) == ("vikor", approx(shown.context["figures"]["weights"]))


def test_a_further_factor_has_a_range(rest, cast):
    robot = rest(start_project(cast.owner, "Robot", "robot-arm"), "sensitivity")
    assert [span["factor"] for span in robot["ranges"]] == ["S", "O", "D", "RI", None]


def test_the_panel_s_weights_can_be_chosen_once_it_has_judged(page, rest, project, rows, cast):
    assert 'data-preset="fuzzy_ahp"' not in page(project, "sensitivity").text
    held = open_round(project, cast.owner)
    pairs = [{"a": a, "b": b, "term": list(IMPORTANCE)[-1]} for a, b in ("DS", "DO", "OS")]
    save_judgments(held, Expert.objects.create(project=project, name="Process engineer"), pairs)
    close_round(held, cast.owner)
    assert 'data-preset="fuzzy_ahp"' in page(project, "sensitivity").text
    stored = start_run(project, cast.owner, "topsis", {"weights": {"method": "fuzzy_ahp"}})
    assert rest(project, "sensitivity", weights="fuzzy_ahp")["weights"] == approx(stored.result["weights"])


@pytest.mark.parametrize("weights", ["S:1,O:1", "S:0,O:0,D:0", "S:-1,O:1,D:1", "S:nan,O:1,D:1", "S:1,S:2", "fuzzy_ahp"])
def test_weights_that_do_not_fit_are_named_and_the_page_falls_back(page, rest, project, rows, weights):
    assert list(rest(project, "sensitivity", 400, weights=weights)) == ["weights"]
    shown = page(project, "sensitivity", weights=weights)
    assert "“weights” was ignored" in shown.text
    assert shown.context["figures"]["weights"]["S"] == approx(11 / 18)


def test_a_search_or_a_method_that_is_too_slow_says_so(page, rest, project, rows, monkeypatch):
    monkeypatch.setattr("methods.engines.sensitivity.BUDGET_SECONDS", 0)
    figures = rest(project, "sensitivity")
    assert (figures["ranges"], figures["grid_step"], len(figures["in_top"])) == ([], None, 3)
    assert "too long on this many rows to search" in page(project, "sensitivity").text
    monkeypatch.setattr(running, "HEAVY_SECONDS", -1)
    assert "too long" in rest(project, "sensitivity", 400)["method"][0]
    assert "Choose another method" in page(project, "sensitivity").text


def test_shown_ends_are_rounded_inwards():
    span = {"value": 0.0625, "low": {"value": 0.01201}, "high": {"value": 0.41999}}
    assert sensitivity.percentages(span) == {"now": "6.3%", "low": "1.3%", "high": "41.9%"}
