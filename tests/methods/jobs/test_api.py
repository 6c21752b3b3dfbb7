import jsonschema
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from drf_spectacular.generators import SchemaGenerator

from analyses.services.failure_modes import create_failure_modes, update_failure_mode
from analyses.services.projects import create_project
from methods import engines
from methods.models import Run
from tests.support import invented_rows

pytestmark = pytest.mark.usefixtures("rows", "queue")
SIMULATION = {"method": "prism", "simulation": {"draws": 100}}


@pytest.fixture
def url(project):
    return f"/api/v1/projects/{project.pk}/runs/"


def test_a_quick_ranking_answers_at_once(api, cast, url):
    reply = api(cast.editor).post(url, {"method": "rpn"})
    assert reply.status_code == 201
    run = reply.json()
    assert (run["status"], run["progress"], run["error"], run["simulation"]) == ("done", 1, "", None)
    assert [(row["code"], row["score"]) for row in run["result"]["rows"][:2]] == [("FM3", 245), ("FM16", 240)]


def test_a_recorded_seed_repeats_the_simulation(api, cast, url, queue):
    client, results, body = api(cast.editor), [], SIMULATION
    for _ in range(2):
        run = client.post(url, body).json()
        assert (run["status"], run["progress"], run["result"]) == ("queued", 0, None)
        queue.send(run["id"])
        queue.drain()
        results.append(client.get(f"/api/v1/runs/{run['id']}/").json()["result"])
        body = {name: run[name] for name in ("method", "params", "simulation")}
    assert results[0] == results[1]
    assert results[0]["simulation"]["seed"] == run["simulation"]["seed"]


def test_every_methods_run_fits_the_published_schema(api, cast, start, queue):
    components = SchemaGenerator().get_schema(public=True)["components"]
    validator = jsonschema.Draft202012Validator({"$ref": "#/components/schemas/Run", "components": components})
    runs = [start(key, draws=5) for key in engines.METHODS if key != "probabilistic_fuzzy"] + [start(plain=True)]
    client = api(cast.viewer)
    validator.validate(client.get(f"/api/v1/runs/{runs[0].pk}/").json())
    queue.drain()
    for run in runs:
        reply = client.get(f"/api/v1/runs/{run.pk}/").json()
        assert reply["status"] == "done", reply
        validator.validate(reply)


@pytest.mark.parametrize(
    ("body", "field", "words"),
    [
        ({}, "method", "required"),
        ({"method": "guess"}, "method", "not a valid choice"),
        ({"method": "vikor", "params": {"v": 2}}, "params", "v: Must be a number from 0 to 1"),
        ({"method": "rpn", "params": []}, "params", "Must be an object"),
        ({"method": "rpn", "draws": 5}, "draws", "Unknown here"),
        ({"method": "rpn", "simulation": 5}, "simulation", "Must be an object"),
        ({"method": "rpn", "simulation": {"draws": 0}}, "simulation", "draws: Must be a whole number"),
        ({"method": "rpn", "simulation": {"seed": -1}}, "simulation", "seed: "),
        ({"method": "rpn", "simulation": {"spread": 0.6}}, "simulation", "spread: "),
        ({"method": "vikor", "params": {"v": 2}, "simulation": {}}, "params", "v: "),
        ({"method": "electre3", "simulation": {"draws": 1_000_000}}, "simulation", "draws × rows"),
    ],
)
def test_bad_input_is_refused_by_name_and_leaves_no_run(api, cast, url, body, field, words):
    reply = api(cast.editor).post(url, body)
    assert reply.status_code == 400
    assert words in reply.json()[field][0]
    assert not Run.objects.exists()


def test_a_million_draws_of_a_thousand_rows_are_allowed_and_ten_million_are_not(api, cast):
    project = create_project(cast.owner, "Long")
    create_failure_modes(project, cast.owner, invented_rows(1000))
    client, url = api(cast.owner), f"/api/v1/projects/{project.pk}/runs/"
    assert client.post(url, {"method": "prism", "simulation": {"draws": 1_000_000}}).status_code == 201
    refused = client.post(url, {"method": "prism", "simulation": {"draws": 10_000_000}})
    assert "2,000,000,000 draws × rows" in refused.json()["simulation"][0]


def test_waiting_runs_are_limited_for_each_user(api, cast, url, settings, project):
    settings.MAX_WAITING_RUNS = 2
    client = api(cast.editor)
    first, _, refused = (client.post(url, SIMULATION) for _ in range(3))
    assert refused.status_code == 400 and "limit of 2 waiting runs" in refused.text
    assert Run.objects.count() == project.changes.filter(event="run.started").count() == 2
    assert client.post(url, {"method": "rpn"}).status_code == 201
    assert api(cast.owner).post(url, SIMULATION).status_code == 201
    client.post(f"/api/v1/runs/{first.json()['id']}/cancel/")
    assert client.post(url, SIMULATION).status_code == 201


def test_cancelling_is_final_and_on_the_record(api, cast, start, queue, project):
    url, client = f"/api/v1/runs/{start().pk}/", api(cast.owner)
    assert [client.post(f"{url}cancel/").json()["status"] for _ in range(2)] == ["cancelled"] * 2
    queue.drain()
    run = client.get(url).json()
    assert (run["status"], run["result"], run["waiting"], run["stale"]) == ("cancelled", None, "", False)
    assert project.changes.get(event="run.cancelled").user == cast.owner


def test_cancelling_a_finished_run_keeps_its_result(api, cast, simulate):
    run = simulate()
    reply = api(cast.owner).post(f"/api/v1/runs/{run.pk}/cancel/").json()
    assert (reply["status"], reply["result"]) == ("done", run.result)


def test_a_run_says_when_the_worksheet_has_changed(api, cast, start, rows, url):
    start(plain=True)
    update_failure_mode(rows["FM1"], cast.owner, {"ratings": {"S": 9}})
    start(plain=True)
    assert [run["stale"] for run in api(cast.viewer).get(url).json()["results"]] == [False, True]


def test_the_list_reads_no_result_and_no_more_for_more_runs(api, cast, start, url):
    client, counts = api(cast.viewer), []
    client.get(url)
    for _ in range(2):
        start(), start(plain=True)
        with CaptureQueriesContext(connection) as queries:
            assert "result" not in client.get(url).json()["results"][0]
        counts.append(len(queries))
        assert not any('"snapshot"' in query["sql"] or '"result"' in query["sql"] for query in queries)
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    ("role", "read", "write"), [("viewer", 200, 403), ("expert", 200, 403), ("outsider", 404, 404)]
)
def test_only_editors_start_and_cancel(api, cast, start, url, role, read, write):
    one, client = f"/api/v1/runs/{start().pk}/", api(getattr(cast, role))
    assert client.get(url).status_code == client.get(one).status_code == read
    assert client.post(url, SIMULATION).status_code == client.post(f"{one}cancel/").status_code == write
    assert Run.objects.get().status == "queued"


def test_a_list_holds_its_own_projects_runs_only(api, cast, start):
    start()
    other = create_project(cast.owner, "Other")
    assert api(cast.owner).get(f"/api/v1/projects/{other.pk}/runs/").json()["count"] == 0
