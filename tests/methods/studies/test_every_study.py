import pytest

from analyses.services.failure_modes import create_failure_modes
from methods.services.runs import start_run
from tests.methods.dashboards.cases import add_rows, queries_of
from tests.support import MARKUP, invented_rows

ROUTES = ("risk-map", "comparison", "sensitivity")
PAGES = (*ROUTES, "prism")


@pytest.mark.parametrize("ratings", [[], [(5,)], [(5, 5, 5)], [(1, 1, 1)] * 5, [(10, 10, 10), (1, 1, 1), (9,)]])
def test_few_rows(page, rest, project, cast, ratings):
    add_rows(project, cast.owner, *ratings)
    rated = sum(len(row) == 3 for row in ratings)
    assert [rest(project, route)["rows"]["count"] for route in ROUTES] == [rated] * len(ROUTES)
    assert ["No rated failure modes yet" in page(project, route).text for route in PAGES] == [not rated] * len(PAGES)


@pytest.mark.parametrize(
    ("route", "name", "value"),
    [
        ("risk-map", "aggregation", "cubes"),
        ("risk-map", "threshold", "nan"),
        ("risk-map", "threshold", "-1"),
        ("risk-map", "cell", "XY-1-1"),
        ("comparison", "methods", "rpn,unknown"),
        ("comparison", "methods", "rpn,rpn"),
        ("comparison", "runs", "1,2,3,4,5,6,7"),
        ("comparison", "runs", "9" * 30),
        ("comparison", "top", "0"),
        ("sensitivity", "method", "rpn"),
        ("sensitivity", "phi", "1.5"),
    ],
)
def test_a_wrong_choice_is_named(page, rest, project, rows, route, name, value):
    assert list(rest(project, route, 400, **{name: value})) == [name]
    shown = page(project, route, **{name: value})
    assert f"“{name}” was ignored" in shown.text
    assert len(shown.context["rows"]) == len(rows)


def test_markup_stays_text(page, project, cast):
    add_rows(project, cast.owner, (10, 1, 8), code="<b>1</b>", name=MARKUP)
    add_rows(project, cast.owner, (5, 8, 7), (6, 8, 7), (2, 2, 2), name=MARKUP)
    for route in PAGES:
        shown = page(project, route).text
        assert "&lt;img src=x" in shown
        assert "<img src=x" not in shown
        assert "<b>1" not in shown


def test_query_counts_do_not_grow_with_rows_or_runs(api, web, project, rows, cast):
    browser, client, runs = web(cast.owner), api(cast.owner), []

    def counts():
        runs.extend(str(start_run(project, cast.owner, key).pk) for key in ("rpn", "prism"))
        paths = [f"/projects/{project.pk}/{route}/?runs={','.join(runs)}" for route in PAGES]
        client.get("/api/v1/projects/")  # a token's first use is noted
        return [queries_of(browser, path) for path in paths] + [queries_of(client, f"/api/v1{p}") for p in paths[:-1]]

    few = counts()
    create_failure_modes(project, cast.owner, invented_rows(150))
    assert counts() == few


def test_viewers_see_them_and_outsiders_find_nothing(api, web, project, rows, cast):
    for user, status in ((cast.viewer, 200), (cast.outsider, 404)):
        assert {web(user).get(f"/projects/{project.pk}/{route}/").status_code for route in PAGES} == {status}
        assert {api(user).get(f"/api/v1/projects/{project.pk}/{route}/").status_code for route in ROUTES} == {status}
