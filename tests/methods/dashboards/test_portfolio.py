from django.core.cache import cache

from analyses.services.failure_modes import update_failure_mode
from analyses.services.projects import create_project
from experts.services.panel import update_expert
from methods.snapshots import project_snapshot, rating_snapshots
from tests.methods.dashboards.cases import act, add_rows, panel_round, project_on, queries_of


def entries(client, **query):
    return client.get("/api/v1/portfolio/", query).json()["results"]


def test_a_first_visit_leads_to_a_new_project_or_an_import(web, cast, project):
    page = web(cast.outsider).get("/").text
    assert "Start your first FMEA" in page
    assert "Import a worksheet" in page
    assert project.name not in page


def test_a_project_s_figures_are_its_dashboard_s(api, web, cast, project, rows):
    add_rows(project, cast.owner, (9,))
    act(rows["FM16"], cast.owner, days=-1)
    act(rows["FM16"], cast.owner, days=-2)
    act(rows["FM18"], cast.owner, days=-1, status="cancelled")
    held = panel_round(rows["FM1"], cast.owner, {}, close=False)
    assert f'<a href="/rounds/{held.pk}/">Round 1</a>' in web(cast.viewer).get("/").text
    (entry,) = entries(api(cast.viewer))
    counts = api(cast.viewer).get(f"/api/v1/projects/{project.pk}/dashboard/").json()["counts"]
    expected = {"failure_modes": 12, "unrated": 1, "high": 4, "hidden": 1, "no_action": 3, "overdue_actions": 2}
    assert {key: entry[key] for key in expected} == {key: counts[key] for key in expected} == expected
    assert (entry["top_risk"]["code"], entry["role"], entry["open_rounds"][0]["name"]) == ("FM16", "viewer", "Round 1")


def test_a_project_with_nothing_rated_does_not_look_safe(api, cast, project):
    add_rows(project, cast.owner, (9,))
    (entry,) = entries(api(cast.owner))
    assert (entry["high"], entry["hidden"], entry["top_risk"], entry["unrated"]) == (None, None, None, 1)


def test_the_figures_follow_every_kind_of_change(api, cast, project):
    client, (agreed, judged) = api(cast.owner), add_rows(project, cast.owner, (2, 2, 2), ())

    def high_and_idle():
        return [entries(client)[0][key] for key in ("high", "no_action")]

    assert high_and_idle() == [0, 0]
    update_failure_mode(agreed, cast.owner, {"ratings": {"S": 9, "O": 9}})
    assert high_and_idle() == [1, 1]
    act(agreed, cast.owner)
    assert high_and_idle() == [1, 0]
    panel_round(judged, cast.owner, {"A": (10, 10, 10), "B": (1, 1, 1)})
    assert high_and_idle() == [1, 0]
    update_expert(project.experts.get(name="A"), cast.owner, weight=9)
    assert high_and_idle() == [2, 1]


def test_many_snapshots_equal_single_ones_and_hold_no_open_round(cast, project):
    other, (theirs,) = project_on(cast.owner, "terms", ("G",))
    first, second = add_rows(project, cast.owner, (), (3,))
    panel_round(first, cast.owner, {"A": (9, 9, 9), "B": (8, 8, 8)})
    panel_round(second, cast.owner, {"B": (2, 3, 4), "A": (5, 6, 7)})
    panel_round(first, cast.owner, {"B": (4, None, "MG")})
    panel_round(theirs, cast.owner, {"C": ("F", "P", "VG")})
    panel_round(first, cast.owner, {"A": (1, 1, 1)}, close=False)
    many = {pk: snapshot.to_json() for pk, snapshot in rating_snapshots([project.pk, other.pk])}
    assert many == {each.pk: project_snapshot(each).to_json() for each in (project, other)}


def test_search_filter_and_order(api, web, cast, project, rows):
    project_on(cast.owner, 5, (5, 5, 5))
    create_project(cast.owner, "Étuve", reference="P-7")

    def names(**query):
        return [entry["name"] for entry in entries(api(cast.owner), **query)]

    assert names() == ["Étuve", "On 5", "Blood transfusion"]
    assert names(sort="high", show="high") == ["Blood transfusion", "On 5"]
    assert names(q="éTU") == names(q="p-7") == ["Étuve"]
    assert api(cast.owner).get("/api/v1/portfolio/?sort=x").status_code == 400
    assert "Your 3 projects hold 5 high risks" in web(cast.owner).get("/?q=nothing").text


def test_query_counts_do_not_grow_with_projects(web, cast, project, rows):
    def cold_and_warm():
        cache.clear()
        return queries_of(client, "/"), queries_of(client, "/")

    client = web(cast.owner)
    cold, warm = cold_and_warm()
    for _ in range(4):
        _, (row,) = project_on(cast.owner, 10, ())
        panel_round(row, cast.owner, {"A": (9, 9, 9)})
        panel_round(row, cast.owner, {}, close=False)
        act(row, cast.owner, days=-1)
    assert cold_and_warm() == (cold, warm)
    assert warm < cold
