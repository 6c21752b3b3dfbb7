import pytest
from django.core.files.base import ContentFile

from analyses.builtin_scales import builtin_scale
from analyses.services.failure_modes import create_failure_mode, delete_failure_mode
from experts.models import OriginalRating, Rating
from experts.services.factor_changes import change_factor
from experts.services.panel import add_expert
from experts.services.rounds import close_round, open_round
from tests.panels import add_experts, cells, closed_round


@pytest.fixture
def round(project, cast, rows):
    return open_round(project, cast.owner)


def ratings_url(round):
    return f"/api/v1/rounds/{round.pk}/ratings/"


def said(client, round):
    listed = client.get(ratings_url(round)).json()["results"]
    return [(one["expert"], one["factor"], one["value"], one["reason"]) for one in listed]


def test_a_round_covers_all_failure_modes_or_those_named(project, cast, rows, api):
    url, editor = f"/api/v1/projects/{project.pk}/rounds/", api(cast.editor)
    assert editor.post(url, {}).json()["size"] == 11
    second = editor.post(url, {"failure_modes": [rows["FM2"].pk], "name": "Again"}).json()
    assert (second["number"], second["name"], second["size"]) == (2, "Again", 1)
    outside = api(cast.expert).put(f"/api/v1/rounds/{second['id']}/ratings/", cells({rows["FM1"]: (1, 2, 3)}))
    assert "not in this round" in outside.json()["failure_mode"][0]
    assert "at least one" in editor.post(url, {"failure_modes": []}).json()["failure_modes"][0]


def test_a_put_changes_the_listed_cells_and_keeps_the_others_and_their_reasons(round, cast, rows, api):
    expert, row = api(cast.expert), rows["FM1"]
    expert.put(ratings_url(round), cells({row: (7, "medium HIGH", None)}, reason="Seen before"))
    assert expert.put(ratings_url(round), cells({row: (8, ..., ...)})).json() == {"saved": 1}
    assert [one[1:] for one in said(expert, round)] == [
        ("S", 8, "Seen before"),
        ("O", "MG", "Seen before"),
        ("D", None, "Seen before"),
    ]


@pytest.mark.parametrize("value, cause", [(11, "off the scale"), ("huge", "MG (medium high)"), (True, "a number")])
def test_one_bad_cell_is_named_and_nothing_is_saved(round, cast, rows, api, value, cause):
    reply = api(cast.expert).put(ratings_url(round), cells({rows["FM1"]: (7, value, 3)}))
    assert reply.status_code == 400
    assert reply.json()["value"][0].startswith("FM1, O: ") and cause in reply.json()["value"][0]
    assert not Rating.objects.exists()


def test_a_closed_round_takes_no_more_and_opens_to_facilitators_alone(round, project, cast, rows, api):
    [second] = add_experts(project, cast.owner, "second")
    for user, value in ((cast.expert, 7), (second, 2)):
        api(user).put(ratings_url(round), cells({rows["FM1"]: (value, ..., ...)}))
    assert said(api(cast.owner), round) == []
    assert api(cast.owner).post(f"/api/v1/rounds/{round.pk}/close/").json()["is_open"] is False
    late = api(cast.expert).put(ratings_url(round), cells({rows["FM1"]: (1, 1, 1)}))
    assert (late.status_code, late.json()) == (400, {"round": ["Round 1 is closed and takes no more ratings."]})
    assert said(api(cast.editor), round) == [("expert", "S", 7, ""), ("second", "S", 2, "")]
    assert said(api(second), round) == [("second", "S", 2, "")]
    assert said(api(cast.viewer), round) == []
    assert api(cast.owner).post(f"/api/v1/rounds/{round.pk}/close/").status_code == 400


def test_an_editor_rates_only_with_a_seat_and_a_viewer_never(round, project, cast, rows, api, web):
    given, panel = cells({rows["FM1"]: (1, 2, 3)}), f"/projects/{project.pk}/panel/"
    assert api(cast.editor).put(ratings_url(round), given).status_code == 403
    web(cast.owner).post(panel, {"username": "editor"})
    assert api(cast.editor).put(ratings_url(round), given).status_code == 200
    assert "viewer is a viewer" in web(cast.owner).post(panel, {"username": "viewer"}, follow=True).text
    web(cast.owner).post(f"/experts/{project.experts.get(user=cast.editor).pk}/")
    assert api(cast.editor).put(ratings_url(round), given).status_code == 403


def test_ratings_that_waited_for_one_user_are_not_saved_for_another(round, cast, rows, api):
    reply = api(cast.expert).put(f"{ratings_url(round)}?user={cast.viewer.pk}", cells({rows["FM1"]: (1, 2, 3)}))
    assert reply.status_code == 403
    assert not Rating.objects.exists()


def test_progress_counts_cannot_judge_and_forgets_deleted_rows(project, cast, rows, api, web):
    round = open_round(project, cast.owner, [rows["FM1"].pk, rows["FM2"].pk])
    api(cast.expert).put(ratings_url(round), cells({rows["FM1"]: (7, None, 3)}))
    assert "3 of 6 ratings to go" in web(cast.expert).get("/my-ratings/").text
    assert "1 of 1 has not finished" in web(cast.owner).get(f"/rounds/{round.pk}/").text
    delete_failure_mode(rows["FM2"], cast.owner)
    [progress] = api(cast.owner).get(f"/api/v1/rounds/{round.pk}/progress/").json()["results"]
    assert (progress["answered"], progress["asked"], progress["finished"]) == (3, 3, True)
    close_round(round, cast.owner)
    assert api(cast.expert).get("/api/v1/my-rounds/").json()["count"] == 0


def test_the_previous_spread_is_sorted_and_needs_three_opinions(project, cast, rows, api):
    second, third = add_experts(project, cast.owner, "second", "third")
    row = rows["FM1"]
    closed_round(
        project, cast.owner, {cast.expert: {row: (9, 1, 1)}, second: {row: (2, 2, 2)}, third: {row: ("F", None, ...)}}
    )

    def previous(**options):
        round = open_round(project, cast.owner, [row.pk], **options)
        return api(second).get(f"/api/v1/rounds/{round.pk}/failure-modes/").json()["results"][0]["previous"]

    assert previous(shows_previous=True) == {"S": [2, 5, 9]}
    assert previous() == {}


def test_the_rating_page_does_not_show_the_worksheets_ratings(round, cast, web):
    rows = web(cast.expert).get(f"/rounds/{round.pk}/rate/").context["data"]["rows"]
    assert len(rows) == 11 and "ratings" not in rows[0]


def test_weights_are_set_on_the_page_and_over_rest(project, cast, api, web):
    page, url, line = web(cast.editor), f"/projects/{project.pk}/panel/", f"user{cast.expert.pk}-weight"
    page.post(url, {"save": "", line: "2.5", f"initial-{line}": "1"})
    expert = project.experts.get()
    assert expert.weight == 2.5
    assert "Weight of expert: Ensure" in page.post(url, {"save": "", line: "-1"}, follow=True).text
    untouched_and_stale = {"save": "", line: "1", f"initial-{line}": "1"}
    assert "Nothing was changed" in page.post(url, untouched_and_stale, follow=True).text
    assert api(cast.editor).patch(f"/api/v1/experts/{expert.pk}/", {"weight": 0}).json()["weight"] == 0
    assert project.changes.filter(event="expert.updated").count() == 2


def test_a_seat_without_an_account_changes_hands_only_between_rounds(round, project, cast, api):
    owner = api(cast.owner)
    seat = owner.post(f"/api/v1/projects/{project.pk}/experts/", {"name": "Supplier"}).json()
    url = f"/api/v1/experts/{seat['id']}/"
    assert "Close the open round" in owner.patch(url, {"username": "editor"}).json()["username"][0]
    close_round(round, cast.owner)
    assert owner.patch(url, {"username": "editor"}).json()["username"] == "editor"
    assert "never changes hands" in owner.patch(url, {"username": "owner"}).json()["username"][0]


def test_a_sheet_can_give_an_expert_no_weight(project, cast, api):
    sheet = ContentFile(b"Failure mode,Expert,Weight,S,O,D\nLeak,Design,2,9,2,4\nLeak,Trainee,0,1,1,1", "panel.csv")
    url, owner = f"/api/v1/projects/{project.pk}/", api(cast.owner)
    assert owner.post(f"{url}rating-imports/", {"file": sheet}, format="multipart").json()["warnings"] == []
    assert owner.post(f"{url}runs/", {"method": "rpn"}).json()["result"]["rows"][0]["score"] == 72


def test_a_sheet_cannot_give_a_weight_that_the_panel_refuses(project, cast, api):
    sheet = ContentFile(b"Failure mode,Expert,Weight,S,O,D\nLeak,Design,1e308,9,2,4\nLeak,Test,1e308,1,1,1", "a.csv")
    reply = api(cast.owner).post(f"/api/v1/projects/{project.pk}/rating-imports/", {"file": sheet}, format="multipart")
    assert reply.status_code == 400 and "weight of “Design”" in reply.json()["file"][0]


def test_an_import_changes_no_scale_while_a_round_is_open(project, cast, api):
    create_failure_mode(project, cast.owner, {"name": "Leak"})
    open_round(project, cast.owner)
    sheet = ContentFile(b"Failure mode,Severity (1-5),Occurrence (1-5),Detection (1-5)\nCrack,5,2,4", "five.csv")
    reply = api(cast.owner).post(f"/api/v1/projects/{project.pk}/imports/", {"file": sheet}, format="multipart")
    assert [factor.scale.maximum for factor in project.factors.all()] == [10, 10, 10]
    assert "the project rates it from 1 to 10" in reply.json()["file"][0]


def test_linking_a_seat_keeps_the_ratings_set_aside_from_the_members_own(project, cast, rows, api):
    closed_round(project, cast.owner, {cast.expert: {rows["FM1"]: (7, ..., ...)}})
    change_factor(project.factors.get(key="S"), cast.owner, scale=builtin_scale("five", "S"), stored_ratings="clear")
    seat = add_expert(project, cast.owner, name="Supplier")
    reply = api(cast.owner).patch(f"/api/v1/experts/{seat.pk}/", {"username": "expert"})
    assert OriginalRating.objects.count() == 1
    assert "has already rated" in reply.json()["username"][0]
