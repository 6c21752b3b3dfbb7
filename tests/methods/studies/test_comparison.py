import numpy as np
from pytest import approx
from scipy import stats

from analyses.services.factors import add_factor
from analyses.services.failure_modes import delete_failure_mode, update_failure_mode
from methods.engines import METHODS
from methods.services.runs import start_run
from tests.methods.dashboards.cases import add_rows, project_on, simulated


def ranks_of(figures, column):
    return {row["code"]: row["ranks"][column] for row in figures["rows"]["results"]}


def stored_ranks(run):
    run.refresh_from_db()
    return {row["code"]: row["rank"] for row in run.result["rows"]}


def test_every_method_s_ranks_are_a_stored_run_s_and_correlate_as_scipy_says(rest, project, rows, cast):
    keys = list(METHODS)[::-1]
    figures = rest(project, "comparison", methods=",".join(keys))
    stored = [stored_ranks(start_run(project, cast.owner, key)) for key in keys]
    assert figures["methods"] == keys
    assert sum("Low priority despite" in warning for warning in figures["warnings"]) == 1
    assert [ranks_of(figures, n) for n in range(len(keys))] == stored
    ranks = np.array([[ranking[code] for code in rows] for ranking in stored])
    assert np.array(figures["spearman"]) == approx(stats.spearmanr(ranks, axis=1).statistic)
    assert figures["kendall"][-1] == approx([stats.kendalltau(ranks[-1], other)[0] for other in ranks])
    middles = stats.rankdata(ranks, axis=1)
    assert figures["srd"] == approx(np.abs(middles - middles.mean(axis=0)).sum(axis=1) / 60)


def test_the_page_shows_the_figures_of_the_api(page, rest, project, rows):
    shown, figures = page(project, "comparison"), rest(project, "comparison")
    listed = figures.pop("rows")["results"]
    assert shown.context["figures"] == figures
    assert [row["ranks"] for row in shown.context["rows"]] == [row["ranks"] for row in listed]
    assert (figures["agreed"], figures["disputed"]) == (["FM18"], ["FM16", "FM3", "FM11", "FM1"])
    assert figures["ties"][0] == {"distinct": 9, "tied_rows": 4, "largest": 2}
    for words in ("All 6 rankings put FM18 in the top 3.", "top 3 in 5 of 6", "under ELECTRE: only 7 ranks for 11"):
        assert words in shown.text


def test_disputes_can_be_listed_widest_first(rest, project, rows):
    listed = rest(project, "comparison", methods="rpn,prism", top=1, show="disputed", order="spread")["rows"]["results"]
    assert [(row["code"], row["spread"], row["votes"]) for row in listed] == [("FM11", 9, 1), ("FM3", 2, 1)]


def test_the_dominance_check_names_probabilistic_fuzzy_s_reversal(page, rest, project, cast):
    add_rows(project, cast.owner, (5, 8, 7), (6, 8, 7))
    run = start_run(project, cast.owner, "probabilistic_fuzzy")
    rpn, fuzzy, stored = rest(project, "comparison", methods="rpn,probabilistic_fuzzy", runs=run.pk)["dominance"]
    assert (rpn["violations"], fuzzy["violations"], stored) == (0, 1, fuzzy)
    assert fuzzy["examples"][0]["riskier"]["ratings"] == {"S": 6, "O": 8, "D": 7}
    assert "Take care with Probabilistic fuzzy" in page(project, "comparison", methods="rpn,probabilistic_fuzzy").text


def test_dominance_follows_a_factor_s_direction_and_only_the_factors_in_use(rest, project, cast):
    add_factor(project, cast.owner, "RI")
    add_rows(project, cast.owner, (5, 5, 5, 2), (5, 5, 5, 9))
    runs = ",".join(str(start_run(project, cast.owner, key).pk) for key in ("rpn", "topsis"))
    checks = rest(project, "comparison", methods="rpn,topsis", runs=runs)["dominance"]
    assert [(check["pairs"], check["violations"]) for check in checks] == [(0, 0), (1, 0)] * 2


def test_stored_runs_keep_their_parameters(rest, project, rows, cast):
    runs = [start_run(project, cast.owner, "topsis", {"weights": {"method": "equal"}}), simulated(project, cast.owner)]
    figures = rest(project, "comparison", methods="topsis", runs=f"{runs[0].pk},{runs[1].pk}")
    assert figures["methods"] == ["topsis", f"run:{runs[0].pk}", f"run:{runs[1].pk}"]
    assert [ranks_of(figures, 1), ranks_of(figures, 2)] == list(map(stored_ranks, runs))
    assert ranks_of(figures, 0) != ranks_of(figures, 1)


def test_an_old_run_is_matched_by_row_and_says_what_is_left_out(page, rest, project, rows, cast):
    run = start_run(project, cast.owner, "rpn")
    delete_failure_mode(rows["FM3"], cast.owner)
    update_failure_mode(rows["FM16"], cast.owner, {"code": "Renamed", "ratings": {"O": 1}})
    figures = rest(project, "comparison", methods="rpn", runs=run.pk)
    assert (figures["compared"], figures["left_out"], figures["left_out_of_top"]) == (10, ["FM3"], ["FM3"])
    assert (ranks_of(figures, 0)["Renamed"], ranks_of(figures, 1)["Renamed"]) == (10, 1)
    assert f"changed since run {run.pk}" in page(project, "comparison", methods="rpn", runs=run.pk).text


def test_a_deleted_row_of_two_old_runs_is_shown_without_a_link(page, project, rows, cast):
    runs = [start_run(project, cast.owner, key).pk for key in ("rpn", "prism")]
    delete_failure_mode(rows["FM3"], cast.owner)
    shown = page(project, "comparison", runs=runs).text
    assert "Deleted" in shown
    assert f'"{rows["FM3"].get_absolute_url()}"' not in shown


def test_a_run_of_another_project_or_an_unfinished_one_is_refused(page, rest, project, rows, cast):
    other, _ = project_on(cast.owner, 10, (9, 9, 9), (1, 1, 1))
    for run in (start_run(other, cast.owner, "rpn"), start_run(project, cast.owner, "rpn", None, {"draws": 100})):
        reason = f"This project has no finished run {run.pk}."
        assert rest(project, "comparison", 400, methods="rpn,prism", runs=run.pk) == {"runs": [reason]}
        shown = page(project, "comparison", methods="rpn,prism", runs=run.pk)
        assert reason in shown.text
        assert shown.context["chosen"] == ["rpn", "prism"]


def test_a_method_that_does_not_apply_is_refused_if_named_and_otherwise_passed_over(page, rest, cast):
    short, _ = project_on(cast.owner, 5, (5, 1, 5), (3, 3, 3), (2,))
    assert "1–10" in rest(short, "comparison", 400, methods="rpn,action_priority")["methods"][0]
    figures = rest(short, "comparison")
    assert "action_priority" not in figures["methods"]
    assert "1–10" in figures["warnings"][0]
    assert figures["left_out"] == ["FM3"]
    assert figures["warnings"][0] in page(short, "comparison").text


def test_equal_rows_have_no_correlation_and_share_a_line(page, rest, project, cast):
    add_rows(project, cast.owner, *[(5, 5, 5)] * 4)
    assert rest(project, "comparison", methods="rpn,prism")["spearman"] == [[None, None], [None, None]]
    (line,) = (trace for trace in page(project, "comparison").context["bump_chart"]["data"] if "hovertext" in trace)
    assert all(f"FM{n} " in line["hovertext"][0] for n in range(1, 5))
