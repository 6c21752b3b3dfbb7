from html.parser import HTMLParser

import pytest

from analyses.services.failure_modes import (
    create_failure_mode,
    create_failure_modes,
    delete_failure_mode,
    update_failure_mode,
)
from methods.engines import METHODS
from methods.examples import EXAMPLES, start_project
from methods.models import Run
from methods.services.runs import start_run


class Filled(HTMLParser):
    """What a browser would send from the parameter form, untouched."""

    def __init__(self, html):
        super().__init__()
        self.data, self.disabled, self.select = {}, [], None
        self.feed(html[html.index("<h2>Parameters</h2>") :])

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "fieldset":
            self.disabled.append("disabled" in given)
        elif any(self.disabled):
            return
        elif tag == "select":
            self.select = given["name"]
        elif tag == "option" and "selected" in given:
            self.data[self.select] = [given["value"]]
        elif tag == "input" and (given.get("type") != "checkbox" or "checked" in given):
            self.data.setdefault(given["name"], []).append(given["value"])

    def handle_endtag(self, tag):
        if tag == "fieldset":
            self.disabled.pop()


@pytest.fixture
def editor(web, cast):
    return web(cast.editor)


@pytest.fixture
def url(project):
    return f"/projects/{project.pk}/ranking/"


@pytest.mark.parametrize("method", METHODS)
def test_the_untouched_form_stores_the_defaults_and_explains_a_row(editor, url, project, cast, rows, method):
    page = editor.get(url, {"method": method})
    stored = editor.post(url, Filled(page.text).data | {"method": method}, follow=True).context["run"]
    assert stored.result == start_run(project, cast.owner, method).result == page.context["ranking"].result
    live, kept = editor.get(f"{url}why/?method={method}&code=FM11"), editor.get(f"/runs/{stored.pk}/why/?code=FM11")
    assert live.context["steps"] == kept.context["steps"] != []


JUDGMENTS = [
    {"a": "O", "b": "S", "value": [0.182, 0.288, 0.588]},
    {"a": "O", "b": "D", "value": [0.294, 0.48, 1.667]},
    {"a": "S", "b": "D", "value": [1.5, 2.083, 3.5]},
]


@pytest.mark.parametrize(
    ("method", "params"),
    [
        ("prism", {"aggregation": "squares", "threshold": 90.5}),
        ("topsis", {"weights": {"method": "roc", "order": ["D", "S", "O"]}}),
        ("vikor", {"v": 0, "weights": {"method": "manual", "values": {"S": 3, "O": 0, "D": 1.5}}}),
        ("electre", {"normalize": True, "weights": {"method": "combined", "subjective": {"method": "equal"}}}),
        ("fuzzy_rpn", {"weights": {"method": "fuzzy_ahp", "judgments": JUDGMENTS}, "panel": "mamdani"}),
        ("electre3", {"v": {"S": None, "D": 5}}),
        ("probabilistic_fuzzy", {"rules": {"LLH": "H"}}),
        ("consensus", {"methods": ["rpn", "vikor"]}),
    ],
)
def test_a_runs_form_repeats_the_run(editor, url, project, cast, rows, method, params):
    first = start_run(project, cast.owner, method, params)
    editor.post(url, Filled(editor.get(first.get_absolute_url()).text).data | {"method": method})
    again = Run.objects.first()
    assert (again.pk != first.pk, again.result["rows"]) == (True, first.result["rows"])


def test_a_default_threshold_follows_the_aggregation(editor, url, project, cast, rows):
    form = Filled(editor.get(start_run(project, cast.owner, "prism").get_absolute_url()).text).data
    editor.post(url, form | {"method": "prism", "aggregation": "additive"})
    assert Run.objects.first().params["threshold"] == 16


def test_a_bad_parameter_is_named_and_kept(editor, url, rows):
    page = editor.post(url, {"method": "topsis", "weights.method": "manual", "weights.values.O": "lots"})
    assert "Weights, Occurrence: Must be a number" in page.text
    assert Filled(page.text).data["weights.values.O"] == ["lots"]
    assert not Run.objects.exists()


def test_a_run_keeps_its_data_and_says_when_it_is_outdated(editor, project, cast, rows):
    run = start_run(project, cast.owner, "rpn")
    assert "matches the current worksheet" in editor.get(run.get_absolute_url()).text
    update_failure_mode(rows["FM3"], cast.owner, {"ratings": {"S": 1}})
    delete_failure_mode(rows["FM16"], cast.owner)
    page = editor.get(run.get_absolute_url())
    assert "The worksheet has changed since" in page.text
    assert [(row["code"], row["score"]) for row in page.context["page"][:2]] == [("FM3", 245), ("FM16", 240)]
    assert "ranks 2nd" in editor.get(f"/runs/{run.pk}/why/?code=FM16").text


def test_an_unrated_row_is_listed_and_never_scored(editor, url, project, cast, rows):
    create_failure_mode(project, cast.owner, {"name": "Half rated", "ratings": {"S": 10}})
    assert "is not ranked: FM20" in editor.get(url).text
    assert "lacks a rating for O and D" in editor.get(f"{url}why/?code=FM20").text


def test_a_viewer_explores_without_storing(web, cast, url, rows):
    page = web(cast.viewer).get(url, {"method": "prism", "aggregation": "additive"})
    assert page.context["page"][0]["score"] == 18
    assert not Run.objects.exists()


@pytest.mark.parametrize("example", EXAMPLES)
def test_each_example_is_credited_and_ranks_under_every_method(api, cast, example):
    client = api(cast.owner)
    project = client.post("/api/v1/projects/", {"name": "Mine", "example": example}).json()
    assert "20" in project["credit"]
    for method in METHODS:
        run = client.post(f"/api/v1/projects/{project['id']}/runs/", {"method": method}).json()
        assert (len(run["result"]["rows"]) >= 5, run["result"]["unrated"]) == (True, [])
        code = run["result"]["rows"][0]["code"]
        assert (
            client.get(f"/api/v1/runs/{run['id']}/explanation/", {"code": code}).json()["steps"][-1]["title"] == "Rank"
        )


def test_the_clutch_example_gives_its_papers_outranking_levels(api, cast):
    project = start_project(cast.owner, "Clutch", "clutch")
    subjective = {"method": "manual", "values": {"O": 0.187, "S": 0.549, "D": 0.264}}
    run = start_run(project, cast.owner, "electre", {"weights": {"method": "combined", "subjective": subjective}})
    graph = api(cast.owner).get(f"/api/v1/runs/{run.pk}/outranking/").json()
    levels = {code: node["level"] for node in graph["nodes"] for code in node["codes"]}
    assert levels == {"CM6": 1, "CM3": 2, "CM1": 3, "CM2": 4, "CM5": 4, "CM7": 4, "CM4": 5}


def test_the_knitting_example_has_the_papers_mean_and_says_what_is_invented(cast):
    project = start_project(cast.owner, "Knitting", "knitting")
    counts = [count for _, count in project.failure_modes.get(code="FM2").failure_counts]
    assert (sum(counts) / len(counts), "invented" in project.credit) == (3.68, True)


def test_only_facilitators_see_each_experts_rating_in_an_explanation(api, web, cast):
    project = start_project(cast.owner, "Clutch", "clutch")
    project.members.create(user=cast.viewer, role="viewer")
    run = start_run(project, cast.owner, "fuzzy_rpn")
    for url in (f"/runs/{run.pk}/why/", f"/api/v1/runs/{run.pk}/explanation/", f"/projects/{project.pk}/ranking/why/"):
        assert "GM1" in web(cast.owner).get(url, {"code": "CM1"}).text
        assert "GM1" not in web(cast.viewer).get(url, {"code": "CM1"}).text


def test_only_facilitators_see_each_experts_rating_beside_the_result(web, cast):
    project = start_project(cast.owner, "Knitting", "knitting")
    project.members.create(user=cast.viewer, role="viewer")
    update_failure_mode(project.failure_modes.get(code="FM2"), cast.owner, {"ratings": {"S": 9}})
    url = f"/projects/{project.pk}/ranking/"
    ((row, (severity, occurrence, _)),) = web(cast.owner).get(url).context["opinions"]
    assert (row["code"], row["ratings"]["O"], occurrence.given) == ("FM2", 7.75, [6, 10, 7, 8])
    assert (severity.agreed, occurrence.agreed) == (True, False)
    assert "What each expert gave" not in web(cast.viewer).get(url).text


def test_experts_terms_are_shown_in_words(web, cast):
    project = start_project(cast.owner, "Clutch", "clutch")
    assert "Medium high (5, 7, 9)" in web(cast.owner).get(f"/projects/{project.pk}/ranking/why/?code=CM1").text


def test_the_panels_aggregation_is_offered_only_with_a_panel(editor, url, rows, web, cast):
    assert "panel" not in Filled(editor.get(url).text).data
    clutch = start_project(cast.owner, "Clutch", "clutch")
    assert Filled(web(cast.owner).get(f"/projects/{clutch.pk}/ranking/").text).data["panel"] == ["mean"]


def test_a_ranking_that_puts_a_milder_row_first_says_so(editor, url, rows):
    # FM3 is rated 7, 5, 7 and FM4 is rated 7, 5, 3.
    assert "FM3 ranks below FM4, although" in editor.get(url, {"method": "probabilistic_fuzzy"}).text


@pytest.mark.parametrize("page", ["", "ranking/"])
def test_a_numeric_code_does_not_read_as_a_count(project, cast, web, page):
    create_failure_modes(project, cast.owner, [{"code": "4", "name": "Leak", "ratings": {"S": 9, "O": 9, "D": 9}}])
    assert "Fix ID 4 first" in web(cast.viewer).get(f"/projects/{project.pk}/{page}").text
