import csv
import io

import pytest

from analyses.services.failure_modes import create_failure_mode, create_failure_modes, update_failure_mode
from methods import engines
from methods.models import Run
from methods.services.runs import cancel_run
from methods.simulation_verdict import verdict
from tests.support import MARKUP, invented_rows

FORM = {"method": "prism", "simulation-draws": "500", "simulation-top": "3", "simulation-spread": "0.25"}


@pytest.fixture
def url(project):
    return f"/projects/{project.pk}/simulations/"


@pytest.fixture
def rated(project, cast):
    """Adds rows A, B, C… with the given S, O and D."""

    def added(*ratings):
        values = [
            {"code": code, "name": f"Invented {code}", "ratings": dict(zip("SOD", three, strict=True))}
            for code, three in zip("ABCDEF", ratings, strict=False)
        ]
        return create_failure_modes(project, cast.owner, values)

    return added


def test_the_verdict_names_the_leader_the_twins_and_who_reaches_the_threshold(rated, simulate):
    rated((10, 10, 10), (6, 6, 6), (6, 6, 6), (2, 2, 2), (1, 1, 1))
    assert verdict(simulate(spread=0).result) == [
        "A is in the top 3 in 100% of draws. Next: B (100%) and C (100%).",
        "A comes first, alone or tied, in 100% of draws.",
        "These 2 cannot be told apart: B and C.",
        "A reaches the threshold of 64 in at least 95% of draws.",
    ]


def test_the_verdict_admits_doubt(rated, simulate):
    rated(*[(8, 7, 1)] * 6)
    _, first, close, threshold = verdict(simulate().result)
    assert first.startswith("No failure mode leads clearly")
    assert close.startswith("These 6 cannot be told apart")
    assert threshold.endswith("and 1 more may reach the threshold of 64.")


def test_the_verdict_says_nothing_of_a_top_that_holds_every_row(rated, simulate, project, cast):
    rated((9, 9, 9))
    assert verdict(simulate("topsis").result) == ["A is the only rated failure mode."]
    create_failure_mode(project, cast.owner, {"name": "Low", "ratings": {"S": 2, "O": 2, "D": 2}})
    assert verdict(simulate("topsis").result) == [
        "A comes first, alone or tied, in 100% of draws.",
        "No two failure modes are too close to tell apart.",
    ]


def test_the_form_starts_a_simulation_and_can_be_filled_from_it(web, cast, url, rows, queue):
    client = web(cast.editor)
    reply = client.post(url, FORM | {"simulation-seed": "7", "aggregation": "additive", "threshold": "15"})
    run = Run.objects.get()
    assert reply.url == run.get_absolute_url()
    assert (run.simulation["draws"], run.simulation["seed"], run.params["threshold"]) == (500, 7, 15)
    again = client.get(url, {"like": run.pk}).context
    assert (again["form"]["seed"].value(), again["parameters"].params["aggregation"]) == (7, "additive")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"simulation-draws": "many"}, "Enter a whole number"),
        ({"simulation-spread": "nan"}, "Enter a number"),
        ({"threshold": "-1"}, "Threshold: Must be a number"),
        ({"method": "guess"}, "Must be one of"),
        ({"method": "electre3", "simulation-draws": "999999", "simulation-weights_uncertainty": "any"}, "draws × rows"),
    ],
)
def test_the_form_says_what_is_wrong_and_keeps_the_rest(web, cast, url, rows, change, words):
    reply = web(cast.editor).post(url, FORM | {"simulation-seed": "4242"} | change)
    assert words in reply.text and 'value="4242"' in reply.text
    assert not Run.objects.exists()


@pytest.mark.parametrize("query", [{"method": "guess"}, {"like": "9" * 30}, {"like": "²"}, {"page": "x"}])
def test_a_wrong_address_gives_the_plain_form(web, cast, url, rows, query):
    assert "PRISM parameters" in web(cast.editor).get(url, query).text


def test_an_empty_project_says_what_to_do(web, cast, url):
    assert "No rated failure modes yet" in web(cast.editor).get(url).text


def test_viewers_read_and_outsiders_find_nothing(web, cast, url, rows, simulate):
    page = simulate().get_absolute_url()
    for address in (url, page, f"{page}rows.csv"):
        assert (web(cast.viewer).get(address).status_code, web(cast.outsider).get(address).status_code) == (200, 404)
    assert "Start the simulation" not in web(cast.viewer).get(url).text
    assert web(cast.viewer).post(url, FORM).status_code == 403


def test_the_page_follows_the_run_through_its_states(web, cast, rows, start):
    run, client = start(), web(cast.owner)
    assert "Waiting for its turn" in client.get(run.get_absolute_url()).text
    assert client.get(f"{run.get_absolute_url()}rows.csv").status_code == 404
    cancel_run(run, cast.owner)
    assert "This run was cancelled" in client.get(run.get_absolute_url()).text
    Run.objects.update(status="failed", error="The numbers are too large.")
    assert "The numbers are too large." in client.get(run.get_absolute_url()).text


def test_a_plain_run_has_no_simulation_page(web, cast, rows, start):
    assert web(cast.owner).get(f"/simulations/{start(plain=True).pk}/").status_code == 404


@pytest.mark.parametrize("method", [key for key in engines.METHODS if key != "probabilistic_fuzzy"])
def test_every_methods_simulation_has_its_page(web, cast, rows, simulate, method):
    run = simulate(method, draws=5)
    reply = web(cast.viewer).get(run.get_absolute_url(), {"code": "FM3"})
    assert verdict(run.result)[0] in reply.text
    assert ("Chance of reaching the threshold" in reply.text) == ("threshold" in run.params)
    assert len(reply.context["maps"]) == 3


def test_the_maps_hold_the_exact_chances(web, cast, rated, simulate):
    rated((10, 1, 8), (5, 5, 5))
    address, client = simulate().get_absolute_url(), web(cast.viewer)
    assert [one.expected.sum() for one in client.get(address).context["maps"]] == pytest.approx([2, 2, 2])
    os, _, ds = client.get(address, {"code": "A"}).context["maps"]
    # S is 10 three times in four and otherwise 9; O is 1 three times in four; D is 7, 8 or 9.
    assert os.lines[0] == ("10", [9 / 16, 3 / 16, *[0] * 8])
    assert (os.chance_over, ds.chance_over) == (0, 1 - 1 / 16)


def test_a_long_worksheet_keeps_the_page_short(web, cast, project, simulate):
    create_failure_modes(project, cast.owner, invented_rows(1000))
    address, client = simulate(draws=200).get_absolute_url(), web(cast.viewer)
    page = client.get(address).context
    assert (page["shown"], len(page["page"]), page["page"].paginator.count) == (25, 50, 1000)
    assert [sum(shares) for _, shares in page["rank_shares"]] == pytest.approx([1] * 25)
    assert [row["code"] for row in client.get(address, {"q": "MODE 777"}).context["page"]] == ["FM777"]


def test_names_stay_text_and_unrated_rows_are_named(web, cast, project, rows, simulate):
    update_failure_mode(rows["FM11"], cast.owner, {"code": "<b>X</b>", "name": f"={MARKUP}"})
    create_failure_mode(project, cast.owner, {"code": "NEW", "name": "Not rated yet"})
    run, client = simulate(), web(cast.viewer)
    page = client.get(run.get_absolute_url(), {"code": "<b>X</b>"}).text
    assert "<img src=x" not in page and "<b>X" not in page and "\\u003Cimg" not in page
    assert "Left out for lack of a rating: NEW." in page
    first = next(
        csv.DictReader(io.StringIO(client.get(f"{run.get_absolute_url()}rows.csv").content.decode("utf-8-sig")))
    )
    assert (first["name"], float(first["p_top"])) == (f"'={MARKUP}", run.result["rows"][0]["simulation"]["p_top"])
