import pytest

from analyses.models import Change


@pytest.fixture
def editor(api, cast):
    return api(cast.editor)


def create(client, project, **body):
    return client.post(f"/api/v1/projects/{project.pk}/failure-modes/", body)


def test_only_the_name_is_required(editor, project):
    row = create(editor, project, name="Seal leaks").json()
    assert (row["code"], row["ratings"], row["version"]) == ("FM1", {"S": None, "O": None, "D": None}, 1)
    assert "name" in create(editor, project).json()


def test_a_code_is_never_given_out_twice(editor, project):
    first = create(editor, project, name="One").json()
    assert editor.delete(f"/api/v1/failure-modes/{first['id']}/").status_code == 204
    assert create(editor, project, name="Two").json()["code"] == "FM2"
    assert "code" in create(editor, project, name="Three", code="FM2").json()


def test_patch_changes_only_the_factors_it_names(editor, rows):
    reply = editor.patch(f"/api/v1/failure-modes/{rows['FM1'].pk}/", {"ratings": {"O": "medium high", "D": None}})
    assert reply.json()["ratings"] == {"S": 7, "O": "MG", "D": None}


@pytest.mark.parametrize("ratings", [{"S": 11}, {"S": 0}, {"S": "often"}, {"S": True}, {"S": [1]}, {"X": 1}])
def test_a_bad_rating_is_refused_by_field(editor, project, ratings):
    reply = create(editor, project, name="Seal leaks", ratings=ratings)
    assert (reply.status_code, list(reply.json())) == (400, ["ratings"])
    assert not project.failure_modes.exists()


def test_a_stale_etag_changes_nothing(editor, rows):
    url = f"/api/v1/failure-modes/{rows['FM1'].pk}/"
    etag = editor.get(url)["ETag"]
    assert editor.patch(url, {"cause": "First"}, HTTP_IF_MATCH=etag).status_code == 200
    assert editor.patch(url, {"cause": "Second"}, HTTP_IF_MATCH=etag).status_code == 412
    assert editor.delete(url, HTTP_IF_MATCH=etag).status_code == 412
    assert editor.get(url).json()["cause"] == "First"


def test_a_change_is_logged_with_before_after_who_and_request(editor, rows, cast):
    reply = editor.patch(f"/api/v1/failure-modes/{rows['FM1'].pk}/", {"cause": "Haste", "name": rows["FM1"].name})
    change = Change.objects.first()
    assert (change.before, change.after, change.user) == ({"cause": ""}, {"cause": "Haste"}, cast.editor)
    assert change.request_id == reply["X-Request-ID"]


def test_an_edit_that_changes_nothing_leaves_no_trace(editor, rows):
    entries = Change.objects.count()
    assert editor.patch(f"/api/v1/failure-modes/{rows['FM1'].pk}/", {"ratings": {"S": 7}}).json()["version"] == 1
    assert Change.objects.count() == entries


def test_listing_takes_a_fixed_number_of_queries(editor, project, rows, django_assert_max_num_queries):
    with django_assert_max_num_queries(6):
        page = editor.get(f"/api/v1/projects/{project.pk}/failure-modes/?page_size=10").json()
    assert (page["count"], len(page["results"])) == (11, 10)
