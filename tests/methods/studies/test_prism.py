import pytest

from methods.engines.grid_study import grid_study
from methods.engines.prism import AGGREGATIONS
from tests.methods.dashboards.cases import add_rows, project_on
from tests.support import BLOOD_TRANSFUSION


def codes(figures):
    return [row["code"] for row in figures["rows"]["results"]]


def test_the_blood_transfusion_case_has_one_hidden_risk(page, rest, project, rows):
    figures = rest(project, "risk-map")
    assert (figures["threshold"], figures["rpn_threshold"], figures["hidden"]) == (64, 240, ["FM11"])
    assert {one["key"]: one["drives"] for one in figures["maps"]} == {"OS": 0, "OD": 0, "DS": 1}
    first = figures["rows"]["results"][0]
    assert (first["code"], first["score"], first["rpn_rank"]) == ("FM11", 80, 10)
    for route in ("risk-map", "prism"):
        shown = page(project, route)
        assert [row["code"] for row in shown.context["rows"]] == codes(figures)
        assert "at 80, from Detection 8 and Severity 10." in shown.text
        assert "1 hidden risk</a>: FM11." in shown.text


def test_each_cell_lists_the_rows_that_it_counts(rest, project, rows):
    ratings = {code: dict(zip("SOD", given, strict=True)) for code, _, *given in BLOOD_TRANSFUSION}
    for one in rest(project, "risk-map")["maps"]:
        x, y = one["key"]
        assert sum(cell["count"] for cell in one["cells"]) == len(ratings)
        for cell in one["cells"]:
            inside = {code for code, row in ratings.items() if (row[x], row[y]) == (cell["x"], cell["y"])}
            assert (set(codes(rest(project, "risk-map", cell=cell["key"]))), cell["count"]) == (inside, len(inside))
    assert codes(rest(project, "risk-map", cell="OS-1-1")) == []


@pytest.mark.parametrize(("aggregation", "threshold"), [("additive", 14), ("multiplicative", 48), ("squares", 100)])
def test_the_threshold_is_reached_at_equality_and_drawn_there(page, rest, project, rows, aggregation, threshold):
    combine, choices = AGGREGATIONS[aggregation], {"aggregation": aggregation, "threshold": threshold}
    over = {code for code, _, *ratings in BLOOD_TRANSFUSION if combine(*sorted(ratings)[1:]) >= threshold}
    figures = rest(project, "risk-map", show="over", **choices)
    assert set(codes(figures)) == over
    assert [threshold, len(over)] in figures["profile"]
    corners = page(project, "risk-map", **choices).context["view"].maps[0].frontier()
    lowest = {x + 0.5: y + 0.5 for x, y in corners[1::2]}
    for x in range(1, 11):
        assert lowest.get(x) == next((y for y in range(1, 11) if combine(x, y) >= threshold), None)


@pytest.mark.parametrize(
    ("ratings", "advice"),
    [
        ((9, 7, 2), "Change the design or prevent the cause"),
        ((2, 7, 9), "Improve detection or prevent the cause"),
        ((9, 4, 4), "Change the design"),
        ((6, 6, 6), "Lower two ratings together"),
        ((1, 1, 1), "Already at the bottom of the scale"),
    ],
)
def test_advice_names_the_ratings_that_lower_the_number(rest, project, cast, ratings, advice):
    add_rows(project, cast.owner, ratings)
    assert rest(project, "risk-map")["rows"]["results"][0]["advice"] == advice


def test_a_rating_between_steps_is_judged_exactly_and_drawn_in_the_nearest_cell(page, rest, project, cast):
    add_rows(project, cast.owner, (7.5, 7.5, 1), (9,))
    figures = rest(project, "risk-map")
    assert figures["maps"][0]["cells"] == [{"key": "OS-8-8", "x": 8, "y": 8, "count": 1, "over": 0, "hidden": 0}]
    assert figures["unrated"] == ["FM2"]
    shown = page(project, "risk-map").text
    assert "counted in the nearest cell" in shown
    assert "not shown: FM2" in shown


def test_other_scales_have_their_own_thresholds_and_cells(rest, cast):
    short = rest(project_on(cast.owner, 5, (5, 1, 5))[0], "risk-map")
    assert (short["threshold"], short["hidden"]) == (20, ["FM1"])
    long = rest(project_on(cast.owner, 100, (100, 1, 55))[0], "risk-map")["maps"][2]
    assert (long["cell_steps"], long["cells"][0]["key"]) == ([10, 10], "DS-51-91")


def test_where_prism_does_not_apply_it_says_why(page, rest, project, rows):
    project.factors.filter(key="D").update(lower_is_riskier=True)
    assert "needs a higher D to mean more risk" in str(rest(project, "risk-map", 400))
    assert "needs a higher D to mean more risk" in page(project, "risk-map").text


def test_the_grid_study_is_on_the_page_and_over_rest(api, page, project, cast):
    study, figures = grid_study(), api(cast.outsider).get("/api/v1/prism-study/").json()
    assert figures["statistics"] == study.statistics
    for name in ("spearman", "pairwise_srd", "scale_spearman"):
        assert figures[name] == getattr(study, name).tolist()
    shown = page(project, "prism").text
    assert all(printed in shown for printed in ("625.594", "0.842", "0.1182", "0.913"))
