import pytest

from analyses.services.failure_history import set_failure_counts
from analyses.services.failure_modes import create_failure_mode
from analyses.services.projects import create_project


def weeks(*counts):
    return [(f"Week {number}", count) for number, count in enumerate(counts, 1)]


def stored(row):
    row.refresh_from_db()
    return row.failure_counts


@pytest.fixture
def url(project):
    return f"/api/v1/projects/{project.pk}/failure-history/"


def test_the_pareto_table_goes_by_mean_and_gives_the_rates_that_a_run_uses(api, cast, project, rows, url):
    set_failure_counts(rows["FM1"], cast.owner, weeks(*[1] * 30))
    set_failure_counts(rows["FM2"], cast.owner, weeks(9, 9))
    table = api(cast.viewer).get(url).data["results"]
    assert [(r["code"], r["total"], r["share"], r["cumulative_share"], r["rates"], r["own_rates"]) for r in table] == [
        ("FM2", 18, 0.9, 0.9, [6, 9, 12], True),
        ("FM1", 30, 0.1, 1, [2, 3.68, 6], False),
    ]
    run = api(cast.editor).post(f"/api/v1/projects/{project.pk}/runs/", {"method": "probabilistic_fuzzy"}).data
    used = {row["code"]: row["details"]["rates"] for row in run["result"]["rows"]}
    assert [used[row["code"]] for row in table] == [row["rates"] for row in table]


def test_a_history_without_a_failure_has_no_shares(web, api, cast, rows, url):
    set_failure_counts(rows["FM1"], cast.owner, weeks(0, 0))
    assert api(cast.viewer).get(url).data["results"][0]["share"] == 0
    assert "No failure occurred" in web(cast.viewer).get(url.removeprefix("/api/v1")).text


@pytest.mark.parametrize("second", [("Week  1", 2), ("", 2), ("Week 2", -1), ("Week 2", 1.5), ("Week 2", 10**10)])
def test_a_wrong_history_is_refused_whole(api, cast, rows, second):
    counts = [{"period": period, "count": count} for period, count in [("Week 1", 1), second]]
    refused = api(cast.editor).put(f"/api/v1/failure-modes/{rows['FM1'].pk}/failure-counts/", {"counts": counts})
    assert (refused.status_code, list(refused.data), stored(rows["FM1"])) == (400, ["counts"], [])


def test_recording_a_period_keeps_the_others_and_is_logged(api, cast, rows, url):
    for code in ("FM1", "FM2"):
        set_failure_counts(rows[code], cast.owner, weeks(1, 2))
    counts = [
        {"failure_mode": rows[code].pk, "count": count} for code, count in (("FM1", 7), ("FM2", None), ("FM3", 0))
    ]
    assert api(cast.editor).post(url, {"period": "Week 1", "counts": counts}).data == {"changed": 3}
    assert [stored(rows[code]) for code in ("FM1", "FM2", "FM3")] == [
        [["Week 1", 7], ["Week 2", 2]],
        [["Week 2", 2]],
        [["Week 1", 0]],
    ]
    assert rows["FM3"].changes.first().after == {"failure_counts": [["Week 1", 0]]}


def test_another_projects_row_is_refused(api, cast, url):
    foreign = create_failure_mode(create_project(cast.editor, "Other"), cast.editor, {"name": "Leak"})
    body = {"period": "May", "counts": [{"failure_mode": foreign.pk, "count": 1}]}
    assert (api(cast.editor).post(url, body).status_code, stored(foreign)) == (400, [])


def test_the_period_form_leaves_alone_what_someone_else_entered_meanwhile(web, cast, project, rows):
    first, second = rows["FM1"].pk, rows["FM2"].pk
    set_failure_counts(rows["FM2"], cast.owner, [("May", 4)])
    form = {first: "3", f"initial-{first}": "", second: "", f"initial-{second}": ""}
    web(cast.editor).post(
        f"/projects/{project.pk}/failure-history/period/?period=May", {str(k): v for k, v in form.items()}
    )
    assert (stored(rows["FM1"]), stored(rows["FM2"])) == ([["May", 3]], [["May", 4]])


def test_occurrence_changes_only_when_someone_sets_it(web, cast, rows):
    row = set_failure_counts(rows["FM1"], cast.owner, weeks(9))
    page = f"/failure-modes/{row.pk}/failure-counts/"
    assert row.ratings["O"] == 6
    assert "off the scale" in web(cast.editor).post(page, {"rating": "11"}).text
    web(cast.editor).post(page, {"rating": "8", "version": row.version})
    row.refresh_from_db()
    assert row.ratings["O"] == 8
