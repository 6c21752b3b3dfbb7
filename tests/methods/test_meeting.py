import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from analyses.services.failure_modes import create_failure_modes, delete_failure_mode
from experts.services.rounds import close_round, open_round
from methods.examples import start_project
from tests.panels import add_experts, closed_round
from tests.support import invented_rows


@pytest.fixture
def three(project, cast):
    values = [{"name": "Leak", "ratings": {"S": 1, "O": 1, "D": 1}}, {"name": "Crack"}, {"name": "Scratch"}]
    return create_failure_modes(project, cast.owner, values)


@pytest.fixture
def round(project, cast, three):
    """Only the detection of FM2 matters: it makes the priority Medium or High."""
    leak, crack, scratch = three
    [second] = add_experts(project, cast.owner, "second")
    first_said = {leak: (10, 9, "VG"), crack: (9, 3, 5), scratch: (2, 2, None)}
    second_said = {leak: (10, 10, "VG"), crack: (9, 3, 7), scratch: (3, 2, 4)}
    return closed_round(project, cast.owner, {cast.expert: first_said, second: second_said})


def ratings(rows):
    for row in rows:
        row.refresh_from_db()
    return [row.ratings for row in rows]


def test_the_agenda_holds_only_what_would_change_a_decision(round, cast, api, web):
    [cell] = api(cast.editor).get(f"/api/v1/rounds/{round.pk}/agenda/").json()["results"]
    assert (cell["code"], cell["factor"], cell["aggregate"]) == ("FM2", "D", 6)
    assert cell["stakes"] == {"priorities": ["M", "H"], "ranks": [2, 2], "changes_top": False}
    assert [(one["expert"], one["value"]) for one in cell["ratings"]] == [("expert", 5), ("second", 7)]
    page = web(cast.editor).get(f"/rounds/{round.pk}/meeting/").text
    assert "1 disagreement could change a decision" in page and "Medium or High" in page and "Seen by second" in page


def test_accepting_the_undisputed_leaves_the_disputed_alone(round, three, cast, api):
    url, editor = f"/api/v1/rounds/{round.pk}/", api(cast.editor)
    assert editor.post(f"{url}accept-undisputed/", {}).json() == {"accepted": 8}
    assert ratings(three) == [{"S": 10, "O": 9.5, "D": "VG"}, {"S": 9, "O": 3}, {"S": 2.5, "O": 2, "D": 4}]
    summary = editor.get(f"{url}meeting/").json()
    assert [summary[name] for name in ("disputed", "undisputed", "agreed", "unrated")] == [1, 0, 8, 0]
    assert editor.post(f"{url}accept-undisputed/", {}).json() == {"accepted": 0}


def test_the_page_warns_of_replaced_ratings_and_can_round(round, three, cast, web):
    url, editor = f"/rounds/{round.pk}/meeting/", web(cast.editor)
    assert "This replaces 3 ratings in the worksheet" in editor.get(url).text
    assert editor.post(f"{url}accept/?top=2", {"whole": "on"}).url == f"{url}?top=2"
    assert ratings(three)[2] == {"S": 3, "O": 2, "D": 4}


def test_an_agreed_rating_needs_a_reason_and_goes_on_the_record(round, three, project, cast, web):
    url, editor = f"/rounds/{round.pk}/meeting/", web(cast.editor)
    cell = {"failure_mode": three[1].pk, "factor": "D", "value": "7"}
    assert "Reason: This field is required" in editor.post(f"{url}agree/", cell, follow=True).text
    assert (
        "Nothing needs discussing" in editor.post(f"{url}agree/", cell | {"reason": "Sampled only"}, follow=True).text
    )
    assert ratings(three)[1] == {"D": 7}
    assert project.changes.get(event="rating.agreed").after["reason"] == "Sampled only"
    assert "Sampled only" in editor.get(url, {"show": "agreed"}).text
    assert "Sampled only" in editor.get(f"/failure-modes/{three[1].pk}/opinions/").text


def test_an_open_round_has_no_meeting(project, three, cast, api, web):
    round = open_round(project, cast.owner)
    assert "still open" in web(cast.owner).get(f"/rounds/{round.pk}/meeting/", follow=True).text
    for route in ("meeting", "agenda"):
        assert "still open" in api(cast.owner).get(f"/api/v1/rounds/{round.pk}/{route}/").json()["round"][0]
    close_round(round, cast.owner)
    assert "Nobody gave a rating" in web(cast.owner).get(f"/rounds/{round.pk}/meeting/").text


def test_an_earlier_meeting_keeps_its_own_opinions_and_points_to_the_later(round, project, three, cast, web):
    closed_round(project, cast.owner, {cast.expert: {three[1]: (1, 1, 1)}})
    page = web(cast.owner).get(f"/rounds/{round.pk}/meeting/").text
    assert "Round 2 was closed after this one" in page and "Medium or High" in page


@pytest.mark.parametrize("example", ["clutch", "knitting"])
def test_accepting_on_an_imported_round_moves_no_rank(cast, api, web, example):
    project, owner = start_project(cast.owner, "Example", example), api(cast.owner)

    def ranked():
        rows = owner.post(f"/api/v1/projects/{project.pk}/runs/", {"method": "rpn"}).json()["result"]["rows"]
        return [(row["code"], row["rank"]) for row in rows]

    before, round = ranked(), project.rounds.get()
    assert "Kendall" in web(cast.owner).get(f"/rounds/{round.pk}/meeting/").text
    assert owner.post(f"/api/v1/rounds/{round.pk}/accept-undisputed/", {}).status_code == 200
    assert ranked() == before


def test_queries_do_not_grow_with_the_rows(project, cast, web):
    [second], owner, counts = add_experts(project, cast.owner, "second"), web(cast.owner), []
    for size in (2, 40):
        rows = create_failure_modes(project, cast.owner, invented_rows(size))
        said = {cast.expert: dict.fromkeys(rows, (2, 3, 4)), second: dict.fromkeys(rows, (9, 8, 7))}
        round = closed_round(project, cast.owner, said)
        with CaptureQueriesContext(connection) as queries:
            assert owner.get(f"/rounds/{round.pk}/meeting/").status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_an_expert_is_shown_the_judgment_that_does_not_fit_and_the_rest_feed_fuzzy_ahp(project, rows, cast, api, web):
    round, expert = open_round(project, cast.owner), web(cast.expert)
    url = f"/rounds/{round.pk}/importance/"
    names = list(expert.get(url).context["form"].fields)

    def answer(*values):
        return expert.post(url, dict(zip(names, values, strict=True)), follow=True).text

    assert "Compare every pair" in answer("S O moderate", "", "")
    assert "“Detection matters much more than Severity” does not fit" in answer(
        "S O moderate", "D S strong", "O D slight"
    )
    consistency = f"/api/v1/rounds/{round.pk}/consistency/"
    assert api(cast.expert).get(consistency).json()["results"][0]["misfit"] == ["S", "D"]
    page = answer("S O moderate", "S D moderate", "O D equal")
    assert "Your answers fit together" in page and 'value="O D equal" selected' in page
    close_round(round, cast.owner)
    [verdict] = api(cast.owner).get(consistency).json()["results"]
    body = {"method": "topsis", "params": {"weights": {"method": "fuzzy_ahp"}}}
    weights = api(cast.owner).post(f"/api/v1/projects/{project.pk}/runs/", body).json()["result"]["weights"]
    assert weights == pytest.approx(verdict["consistency"]["weights"])
    assert weights["S"] == pytest.approx(0.6, abs=0.01)


def test_an_earlier_meeting_does_not_undo_what_a_later_one_agreed(round, project, three, cast, api):
    leak, editor = three[0], api(cast.editor)
    later = closed_round(project, cast.owner, {cast.expert: {leak: (8, ..., ...)}})
    agreed = {"failure_mode": leak.pk, "factor": "S", "value": 8, "reason": "A tray was added"}
    assert editor.post(f"/api/v1/rounds/{later.pk}/agreements/", agreed).status_code == 201
    assert editor.post(f"/api/v1/rounds/{round.pk}/accept-undisputed/", {}).json() == {"accepted": 7}
    assert ratings(three)[0] == {"S": 8, "O": 9.5, "D": "VG"}
    assert editor.get(f"/api/v1/rounds/{round.pk}/meeting/").json()["agreed"] == 8
    assert editor.get(f"/api/v1/rounds/{later.pk}/meeting/").json()["agreed"] == 1


def test_a_meeting_whose_rows_are_all_deleted_is_empty(round, three, cast, web):
    for row in three:
        delete_failure_mode(row, cast.owner)
    assert "Nobody gave a rating" in web(cast.owner).get(f"/rounds/{round.pk}/meeting/").text


def test_accepting_does_not_undo_an_actions_later_re_rating(round, three, cast, api):
    owner, url = api(cast.owner), f"/api/v1/rounds/{round.pk}/"
    action = {"description": "New seal", "status": "done", "ratings_after": {"O": 2}}
    created = owner.post(f"/api/v1/failure-modes/{three[0].pk}/actions/", action).json()
    owner.post(f"/api/v1/actions/{created['id']}/apply/")
    owner.post(f"{url}accept-undisputed/", {})
    assert ratings(three)[0] == {"S": 10, "O": 2, "D": "VG"}
    assert owner.get(f"{url}meeting/").json()["unrated"] == 0


def test_an_agreed_rating_that_is_cleared_from_the_worksheet_is_open_again(round, three, cast, api):
    owner, url = api(cast.owner), f"/api/v1/rounds/{round.pk}/"
    owner.post(f"{url}agreements/", {"failure_mode": three[1].pk, "factor": "D", "value": 7, "reason": "Sampled"})
    assert owner.get(f"{url}agenda/").json()["count"] == 0
    owner.patch(f"/api/v1/failure-modes/{three[1].pk}/", {"ratings": {"D": None}})
    assert owner.get(f"{url}agenda/").json()["count"] == 1
