import pytest

from analyses.services.factors import add_factor
from methods.engines.repairability import GRADES

# Kahouadji and Belkaid 2025, Table 9: the index is 7.
TABLE_9 = dict(zip((grade.key for grade in GRADES), [10, 6, 8, 4, 3, 3, 3, 3, 9, 6, 9, 7], strict=True))


@pytest.fixture
def url(project, rows, cast):
    add_factor(project, cast.owner, "RI")
    return f"/api/v1/failure-modes/{rows['FM1'].pk}/repairability/"


def test_the_grades_set_the_agreed_index_and_the_row_stops_lacking_it(api, cast, project, rows, url):
    editor = api(cast.editor)
    saved = editor.put(url, {"grades": TABLE_9}).data
    assert (saved["index"], saved["grades"], saved["version"]) == (7, TABLE_9, 2)
    assert rows["FM1"].changes.first().after["ratings"]["RI"] == 7
    lacking = editor.get(f"/api/v1/projects/{project.pk}/repairability/?missing=true").data["results"]
    assert [(row["code"], row["index"]) for row in lacking] == [(code, None) for code in list(rows)[1:]]
    assert editor.put(url, {"grades": TABLE_9}, headers={"If-Match": '"1"'}).status_code == 412


@pytest.mark.parametrize("wrong", [{"price": 11}, {"price": 0}, {"price": "nan"}, {"colour": 3}])
def test_a_wrong_grade_is_named(api, cast, url, wrong):
    refused = api(cast.editor).put(url, {"grades": TABLE_9 | wrong})
    assert refused.status_code == 400
    assert next(iter(wrong)) in str(refused.data)


def test_grades_never_outlive_the_scale_that_they_add_up_on(api, cast, project, url):
    editor = api(cast.editor)
    editor.put(url, {"grades": TABLE_9})
    factor = f"/api/v1/factors/{project.factors.get(key='RI').pk}/"
    editor.patch(factor, {"scale": {"kind": "five"}, "stored_ratings": "convert"})
    assert (editor.get(url).data["index"], editor.get(url).data["grades"]) == (4, {})
    assert "from 1 to 10" in editor.put(url, {"grades": TABLE_9}).data["grades"][0]


def test_a_project_without_the_factor_is_told_to_add_it(api, cast, rows):
    refused = api(cast.editor).put(f"/api/v1/failure-modes/{rows['FM1'].pk}/repairability/", {"grades": TABLE_9})
    assert "Add the repairability index" in refused.data["grades"][0]


def test_the_form_keeps_the_grades_when_someone_else_got_there_first(web, cast, url):
    page = url.removeprefix("/api/v1")
    shown = web(cast.editor).post(page, TABLE_9 | {"version": 0}).text
    assert "Someone changed FM1 meanwhile" in shown
    assert shown.count(" checked") == 12
    assert web(cast.viewer).post(page, TABLE_9).status_code == 403
