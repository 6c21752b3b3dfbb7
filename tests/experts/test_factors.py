import pytest

from analyses.models import Action
from experts.models import Agreement, Rating
from methods.snapshots import project_snapshot
from tests.support import MARKUP

FIVE = {"scale": {"kind": "five"}}


@pytest.fixture
def editor(api, cast):
    return api(cast.editor)


@pytest.fixture
def severity(project):
    return f"/api/v1/factors/{project.factors.get(key='S').pk}/"


@pytest.fixture
def hold_round(api, cast, project, editor):
    def held(cells, factor="S", close=True):
        round = f"/api/v1/rounds/{editor.post(f'/api/v1/projects/{project.pk}/rounds/', {}).data['id']}/"
        body = [{"failure_mode": row.pk, "factor": factor, "value": value, "reason": "Seen"} for row, value in cells]
        assert api(cast.expert).put(round + "ratings/", body).status_code == 200
        assert not close or editor.post(round + "close/").status_code == 200
        return round

    return held


def agreed(project, key="S"):
    return {row.code: row.ratings.get(key) for row in project.failure_modes.all()}


def originals(editor, project):
    found = editor.get(f"/api/v1/projects/{project.pk}/original-ratings/").data["results"]
    return [(each["label"], each["scale"], each["reason"], each["now"]) for each in found]


def test_the_repairability_index_needs_only_its_key(editor, project):
    url = f"/api/v1/projects/{project.pk}/factors/"
    added = editor.post(url, {"key": "RI"})
    assert (added.status_code, added.data["name"], added.data["lower_is_riskier"]) == (201, "Repairability index", True)
    assert [factor["key"] for factor in editor.get(url).data["results"]] == ["S", "O", "D", "RI"]
    assert "already" in editor.post(url, {"key": "ri", "name": "Again"}).data["key"][0]


def test_a_change_of_scale_without_a_choice_changes_nothing(editor, project, rows, severity):
    before = agreed(project)
    preview = editor.post(severity + "preview/", FIVE).data
    assert (preview["needs_choice"], preview["agreed"]) == (True, 11)
    assert [(v["value"], v["agreed"], v["convert"], v["keep"]) for v in preview["values"]][:3] == [
        (5, 1, 3, 5),
        (6, 1, 3, None),
        (7, 5, 4, None),
    ]
    assert "stored_ratings" in editor.patch(severity, FIVE).data
    assert (agreed(project), editor.get(severity).data["scale"]["maximum"]) == (before, 10)


def test_an_unrated_factor_changes_scale_at_once(editor, severity):
    assert editor.patch(severity, FIVE).data["scale"]["kind"] == "five"


def test_wording_needs_no_choice_even_during_a_round_and_keeps_runs_current(
    editor, project, rows, severity, hold_round
):
    hold_round([(rows["FM1"], 9)], close=False)
    project.refresh_from_db()
    scale, version = editor.get(severity).data["scale"], project.data_version
    scale["levels"][9] |= {"label": "Fatal", "criteria": MARKUP}
    assert editor.patch(severity, {"name": "Harm", "scale": scale}).data["scale"] == scale
    project.refresh_from_db()
    assert (project.data_version, project.changes.first().after.keys()) == (version, {"name", "level 10"})


def test_an_open_round_stops_a_change_of_scale_and_its_preview(editor, rows, severity, hold_round):
    hold_round([(rows["FM1"], 9)], close=False)
    for reply in (editor.patch(severity, FIVE | {"stored_ratings": "clear"}), editor.post(severity + "preview/", FIVE)):
        assert "Close “Round 1” first" in reply.data["scale"][0]
    assert editor.post(severity + "preview/", {}).data["by_experts"] == 0


def test_converting_reaches_every_stored_rating_and_is_logged(editor, project, rows, severity, hold_round):
    round = hold_round([(rows["FM1"], "VG"), (rows["FM2"], None)])
    editor.post(round + "agreements/", {"failure_mode": rows["FM1"].pk, "factor": "S", "value": 7, "reason": "Met"})
    editor.delete(f"/api/v1/failure-modes/{rows['FM11'].pk}/")
    action = Action.objects.create(
        failure_mode=rows["FM11"], ratings_after={"S": "F", "O": 9}, ratings_before={"S": 7.75}
    )
    assert editor.patch(severity, FIVE | {"stored_ratings": "convert"}).status_code == 200
    action.refresh_from_db()
    assert (agreed(project)["FM1"], agreed(project)["FM11"], agreed(project, "O")["FM1"]) == (4, 5, 6)
    assert (action.ratings_after, action.ratings_before) == ({"S": 3, "O": 9}, {"S": 4})
    assert [opinion.triangle for opinion in project_snapshot(project).opinions_on(0, 0)] == [(5, 5, 5)]
    assert originals(editor, project) == [("Very high", "1 to 10", "Seen", 5)]
    assert Agreement.objects.get().words == "7 (on an earlier scale)"
    entry = project.changes.first()
    assert (entry.event, entry.after["stored_ratings"], entry.after["expert_ratings"]) == (
        "factor.updated",
        "convert",
        1,
    )
    assert rows["FM11"].changes.filter(event="failure_mode.updated").get().before["ratings"]["S"] == 10


def test_a_second_change_keeps_what_was_first_given(editor, project, rows, severity, hold_round):
    round = hold_round([(rows["FM1"], 7)])
    for kind in ("five", "terms"):
        editor.patch(severity, {"scale": {"kind": kind}, "stored_ratings": "convert"})
    (cell,) = editor.get(round + "ratings/").data["results"]
    assert (cell["value"], cell["reason"]) == ("MG", "Seen [Given as 7 on an earlier scale: 1 to 10.]")
    editor.patch(severity, FIVE | {"stored_ratings": "clear"})
    assert originals(editor, project) == [("7", "1 to 10", "Seen", None)]
    assert (set(agreed(project).values()), Rating.objects.count()) == ({None}, 0)


def test_keeping_never_lets_a_milder_opinion_stand_in_for_a_cleared_one(editor, project, rows, severity, hold_round):
    editor.patch(f"/api/v1/failure-modes/{rows['FM2'].pk}/", {"ratings": {"S": None}})
    hold_round([(rows["FM1"], 2), (rows["FM2"], 3), (rows["FM9"], 4)])
    hold_round([(rows["FM2"], 9)])
    assert editor.post(severity + "preview/", FIVE).data["rows_losing_panel"] == 2
    editor.patch(severity, FIVE | {"stored_ratings": "keep"})
    assert {code: value for code, value in agreed(project).items() if value} == {"FM9": 5}
    assert [(rating.failure_mode.code, rating.value) for rating in Rating.objects.all()] == [("FM9", 4)]
    assert [(each[0], each[3]) for each in originals(editor, project)] == [
        ("2", None),
        ("3", None),
        ("4", 4),
        ("9", None),
    ]


def test_redrawing_a_term_asks_only_if_it_is_in_use(editor, project, rows, severity, hold_round):
    scale = editor.patch(severity, {"scale": {"kind": "terms"}, "stored_ratings": "keep"}).data["scale"]
    hold_round([(rows["FM1"], "G"), (rows["FM2"], "F")])
    scale["levels"][0]["triangle"] = [0, 0, 2]
    assert editor.patch(severity, {"scale": scale}).status_code == 200
    scale["levels"][5]["triangle"] = [8, 9, 10]
    assert editor.patch(severity, {"scale": scale}).status_code == 400
    editor.patch(severity, {"scale": scale, "stored_ratings": "keep"})
    assert [rating.triangle for rating in Rating.objects.all()] == [(8, 9, 10), (3, 5, 7)]
    assert [each[0] for each in originals(editor, project)] == ["High"]


def test_a_confirmation_of_an_outdated_preview_is_refused(editor, rows, severity):
    version = editor.post(severity + "preview/", FIVE).data["data_version"]
    editor.patch(f"/api/v1/failure-modes/{rows['FM1'].pk}/", {"ratings": {"S": 1}})
    assert editor.patch(severity, FIVE | {"stored_ratings": "clear", "data_version": version}).status_code == 412


@pytest.fixture
def cost(editor, project, rows):
    added = editor.post(f"/api/v1/projects/{project.pk}/factors/", {"key": "C", "name": "Cost"})
    editor.patch(f"/api/v1/failure-modes/{rows['FM1'].pk}/", {"ratings": {"C": 8}})
    return f"/api/v1/factors/{added.data['id']}/"


@pytest.mark.parametrize(("choice", "value"), [("convert", 3), ("keep", 8), ("clear", None)])
def test_a_change_of_direction_needs_a_choice_too(editor, project, cost, choice, value):
    assert editor.patch(cost, {"lower_is_riskier": True}).status_code == 400
    assert editor.patch(cost, {"lower_is_riskier": True, "stored_ratings": choice}).data["lower_is_riskier"]
    assert agreed(project, "C")["FM1"] == value


def test_removing_a_factor_leaves_its_ratings_on_record(editor, project, rows, cost, hold_round):
    hold_round([(rows["FM1"], 6)], "C")
    assert editor.delete(cost).status_code == 400
    assert editor.delete(cost + "?stored_ratings=clear").status_code == 204
    assert set(agreed(project, "C").values()) == {None}
    assert rows["FM1"].changes.first().before["ratings"]["C"] == 8
    assert originals(editor, project) == [("6", "1 to 10", "Seen", None)]


def test_severity_stays_and_keeps_its_direction(editor, severity):
    assert editor.delete(severity + "?stored_ratings=clear").status_code == 400
    assert "fixed" in editor.patch(severity, {"lower_is_riskier": True}).data["lower_is_riskier"][0]


def test_only_editors_change_factors_or_read_original_ratings(api, web, cast, project, severity):
    for user, status in ((cast.viewer, 403), (cast.expert, 403), (cast.outsider, 404)):
        assert api(user).patch(severity, FIVE).status_code == status
        assert api(user).post(severity + "preview/", {}).status_code == status
        assert api(user).get(f"/api/v1/projects/{project.pk}/original-ratings/").status_code == status
        assert web(user).get(f"/projects/{project.pk}/original-ratings/").status_code == status
        assert web(user).post(f"/projects/{project.pk}/factors/", {"repairability": ""}).status_code == status


def test_the_pages_refuse_with_a_reason_and_keep_what_was_typed(web, cast, project, cost):
    client, page = web(cast.editor), cost.removeprefix("/api/v1")
    typed = {
        "name": "Cost",
        "direction": "higher",
        "minimum": 1,
        "maximum": 3,
        "key": ["1", "7"],
        "label": ["", MARKUP],
    }
    shown = client.post(page, typed).text
    assert "The level 7 is not a whole number from 1 to 3." in shown
    assert "&lt;img src=x" in shown
    assert "choose clear" in client.post(page + "remove/").text
    assert client.post(page + "remove/", {"stored_ratings": "clear"}).status_code == 302
    assert project.factors.count() == 3
