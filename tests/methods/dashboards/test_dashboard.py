import html
import re

import pytest

from analyses.services.actions import apply_re_rating
from analyses.services.factors import add_factor
from analyses.services.failure_modes import create_failure_modes, delete_failure_mode, update_failure_mode
from methods.engines import METHODS
from tests.methods.dashboards.cases import act, add_rows, panel_round, project_on, queries_of, simulated
from tests.support import MARKUP, invented_rows


@pytest.fixture
def dashboard(api, cast):
    def read(project, **query):
        reply = api(cast.owner).get(f"/api/v1/projects/{project.pk}/dashboard/", query)
        assert reply.status_code == 200, reply.json()
        return reply.json()

    return read


@pytest.fixture
def listed(api, cast):
    def codes(project, **query):
        page = api(cast.owner).get(f"/api/v1/projects/{project.pk}/risks/", {"page_size": 1000, **query}).json()
        return [row["code"] for row in page["results"]]

    return codes


def top_codes(figures):
    return [entry["failure_mode"]["code"] for entry in figures["top_risks"]]


def test_the_blood_transfusion_case(dashboard, project, rows):
    figures = dashboard(project)
    assert top_codes(figures) == ["FM16", "FM18", "FM1", "FM3", "FM12"]
    assert figures["top_risks"][0]["reason"] == "It is harmful (severity 8 of 10) and frequent (occurrence 6 of 10)."
    assert [figures["counts"][key] for key in ("high", "medium", "low", "hidden", "severe")] == [4, 5, 2, 1, 1]
    assert figures["summary"]["risks"][0] == "Fix FM16 first: Preparation time before infusion over 30 min."
    assert "PRISM and ELECTRE put FM11 first, from outside this top 5." in figures["summary"]["trust"]
    assert {"s": 7, "o": 5, "count": 2, "level": "high"} in figures["matrix"]
    pareto = figures["pareto"]
    assert [bar["rpn"] for bar in pareto["bars"]] == [245, 240, 224, 180, 126, 112, 112, 105, 90, 80, 80]
    assert (pareto["total_rpn"], pareto["vital_few"], pareto["bars"][-1]["cumulative_share"]) == (1594, 8, 1)


@pytest.mark.parametrize("method", METHODS)
def test_ranks_are_those_of_a_stored_run(dashboard, api, cast, project, rows, method):
    run = api(cast.owner).post(f"/api/v1/projects/{project.pk}/runs/", {"method": method}).json()
    top = dashboard(project, method=method, top=11)["top_risks"]
    expected = [(row["code"], row["rank"]) for row in run["result"]["rows"]]
    assert [(entry["failure_mode"]["code"], entry["ranks"][method]) for entry in top] == expected


def test_agreement_counts_the_methods_that_put_a_row_in_the_top(dashboard, project, rows):
    figures = dashboard(project, top=3)
    first = figures["top_risks"][0]
    assert (first["ranks"]["rpn"], first["ranks"]["prism"], first["votes"], len(first["ranks"])) == (2, 4, 5, 6)
    assert figures["summary"]["trust"][:2] == [
        "4 of 6 methods put FM16 first, alone or tied.",
        "FM18 stays in the top 3 under every one.",
    ]


def test_ties_at_the_top_and_at_the_cut_are_named(dashboard, project, cast):
    add_rows(project, cast.owner, *[(8, 8, 8)] * 4, (2, 2, 2))
    figures = dashboard(project, top=3)
    assert figures["summary"]["risks"][0] == "FM1, FM2, FM3 and 1 more tie for first place."
    assert figures["tied_beyond"] == 1


def test_of_rows_tied_first_the_one_that_other_methods_favour_is_named(dashboard, cast):
    short, _ = project_on(cast.owner, 5, (5, 1, 5), (5, 3, 5), (2, 2, 2))
    summary = dashboard(short)["summary"]
    assert summary["risks"][0] == "FM1 and FM2 tie for first place."
    assert summary["trust"][0] == "All 5 methods put FM2 first, alone or tied."


def test_a_severe_row_is_listed_even_when_it_is_unrated(dashboard, listed, project, cast):
    add_rows(project, cast.owner, (10,), (8.5, 1, 1), (8.4, 9, 9), ())
    assert listed(project, show="severe") == ["FM2", "FM1"]
    assert listed(project, show="unrated") == ["FM1", "FM4"]
    assert "2 failure modes are not fully rated" in " ".join(dashboard(project)["summary"]["trust"])


def test_deleted_rows_and_their_actions_do_not_count(dashboard, project, rows, cast):
    act(rows["FM16"], cast.owner, days=-1, ratings_after={"O": 1})
    delete_failure_mode(rows["FM16"], cast.owner)
    figures = dashboard(project)
    assert top_codes(figures)[0] == "FM18"
    assert (figures["counts"]["overdue_actions"], figures["before_and_after"]["count"]) == (0, 0)


def test_the_panel_counts_once_its_round_is_closed(dashboard, project, cast):
    (row,) = add_rows(project, cast.owner, ())
    panel_round(row, cast.owner, {"A": (10, 6, 4), "B": (8, 8, 4)})
    panel_round(row, cast.owner, {"A": (1, 1, 1)}, close=False)
    shown = dashboard(project)["top_risks"][0]["failure_mode"]
    assert (shown["ratings"], shown["rpn"], shown["priority"]) == ({"S": 9, "O": 7, "D": 4}, 252, "H")


@pytest.mark.parametrize(("steps", "label"), [(5, "Severity 5"), (4, "Severity 4"), (100, "Severity 90–100")])
def test_another_scale_goes_by_prism_and_says_so(dashboard, web, cast, steps, label):
    project, _ = project_on(cast.owner, steps, (2, 2, 2), (steps, steps, 1))
    figures = dashboard(project)
    assert (figures["basis"], top_codes(figures)) == ("prism", ["FM2", "FM1"])
    assert [figures["counts"][key] for key in ("high", "medium", "severe", "hidden")] == [1, None, 1, 1]
    page = web(cast.owner).get(project.get_absolute_url()).text
    assert "Action priority needs the 1–10 scale" in page
    assert label in page


def test_the_seven_terms_count_as_their_crisp_values(dashboard, cast):
    project, _ = project_on(cast.owner, "terms", ("VP", "VP", "VP"), ("VG", "MG", "F"))
    figures = dashboard(project)
    assert figures["top_risks"][0]["failure_mode"]["rpn"] == pytest.approx(29 / 3 * 7 * 5)
    assert [(cell["s"], cell["o"]) for cell in figures["matrix"]] == [(10, 7), (1, 1)]


def test_where_prism_does_not_apply_no_risk_is_called_high_or_safe(dashboard, web, project, rows, cast):
    project.factors.filter(key="D").update(lower_is_riskier=True)
    figures = dashboard(project)
    assert (figures["basis"], figures["counts"]["high"], figures["counts"]["hidden"]) == ("rpn", None, None)
    assert "A lower D means more risk" in web(cast.owner).get(project.get_absolute_url()).text


def test_a_further_factor_is_never_dropped_in_silence(dashboard, listed, project, cast):
    add_factor(project, cast.owner, "RI")
    add_rows(project, cast.owner, (9, 9, 9), (5, 5, 5, 2), (5, 5, 5, 9))
    assert "This order ignores Repairability index" in dashboard(project)["summary"]["trust"][-1]
    figures = dashboard(project, method="topsis")
    assert figures["top_risks"][0]["reason"] == "It is rated low on Repairability index 2 of 10."
    assert "rpn" not in figures["top_risks"][0]["ranks"]
    assert "1 failure mode lacks a further rating that TOPSIS needs." in figures["summary"]["trust"]
    assert listed(project, method="topsis", show="unranked") == ["FM1"]


def test_actions(dashboard, listed, project, rows, cast):
    act(rows["FM16"], cast.owner, days=-1, owner="Ward lead")
    act(rows["FM16"], cast.owner, days=-5, status="done")
    act(rows["FM18"], cast.owner, days=0)
    act(rows["FM1"], cast.owner, days=-3, status="cancelled")
    figures = dashboard(project)
    assert figures["summary"]["actions"][0].startswith("Ward lead is on FM16, overdue since ")
    assert figures["summary"]["actions"][1:] == ["2 high risks have no action.", "1 action is overdue."]
    assert listed(project, show="no_action") == ["FM1", "FM3"]
    assert listed(project, show="overdue") == ["FM16"]


def test_risk_before_and_after_is_the_same_once_a_re_rating_is_applied(dashboard, api, project, rows, cast):
    done = act(rows["FM16"], cast.owner, status="done", ratings_after={"O": 2})
    act(rows["FM18"], cast.owner, ratings_after={"D": 2})
    act(add_rows(project, cast.owner, (9,))[0], cast.owner, ratings_after={"S": 2, "O": 2, "D": 2})
    expected = {
        "count": 2,
        "before": {"total_rpn": 240 + 224, "high": 2},
        "after": {"total_rpn": 80 + 224, "high": 1},
        "planned": {"total_rpn": 80 + 64, "high": 0},
    }
    assert dashboard(project)["before_and_after"] == expected
    apply_re_rating(done, cast.owner, {"S": 8, "O": 6, "D": 5})
    assert dashboard(project)["before_and_after"] == expected
    first = api(cast.viewer).get(f"/api/v1/projects/{project.pk}/before-and-after/").json()["results"][0]
    assert (first["failure_mode"]["code"], first["before"]["priority"], first["after"]["rpn"]) == ("FM16", "H", 80)


def test_items_are_counted_and_can_be_chosen(dashboard, project, cast):
    add_rows(project, cast.owner, (6, 6, 6), (6, 6, 6), (6, 6, 7), item="Pump &  seal\n")
    add_rows(project, cast.owner, (9, 6, 2), (3,))
    items = dashboard(project)["items"]
    assert [(item["item"], item["total_rpn"]) for item in items] == [("(no item)", 108), ("Pump & seal", 684)]
    assert items[0]["levels"] == {"high": 1, "medium": 0, "low": 0, "unrated": 1}
    first = dashboard(project, item="Pump & seal")["top_risks"][0]
    assert (first["failure_mode"]["rank"], first["ranks"]["action_priority"]) == (2, 1)


def test_the_latest_simulation_gives_its_verdict_and_says_when_it_is_outdated(dashboard, web, project, rows, cast):
    assert dashboard(project)["simulation"] is None
    run = simulated(project, cast.owner)
    shown = dashboard(project)["simulation"]
    assert (shown["run"], shown["is_stale"]) == (run.pk, False)
    assert shown["verdict"][0].startswith("FM11 is in the top 3")
    update_failure_mode(rows["FM11"], cast.owner, {"ratings": {"S": 2}})
    assert "changed since this simulation ran" in web(cast.viewer).get(project.get_absolute_url()).text


def test_each_count_on_the_page_links_to_that_many_rows(web, project, cast):
    create_failure_modes(project, cast.owner, [row | {"item": "A&B #" + row["item"][-1]} for row in invented_rows(25)])
    client = web(cast.viewer)
    page = client.get(project.get_absolute_url()).text
    links = set(re.findall(r'href="([^"]*/risks/\?[^"]*(?:show|o|last)=[^"]*)"[^>]*>(?:<strong>|All )?(\d+)', page))
    assert len(links) > 40
    for address, count in links:
        assert client.get(html.unescape(address)).context["page"].paginator.count == int(count), address


def test_a_long_pareto_chart_groups_its_rows(dashboard, listed, project, cast):
    create_failure_modes(project, cast.owner, invented_rows(103))
    pareto = dashboard(project)["pareto"]
    assert [(bar["first"], bar["last"]) for bar in pareto["bars"]][::20] == [(1, 5), (101, 103)]
    assert sum(bar["rpn"] for bar in pareto["bars"]) == pareto["total_rpn"]
    assert len(listed(project, first=101, last=103)) == 3


@pytest.mark.parametrize("ratings", [[], [()], [(5, 5, 5)], [(1, 1, 1)] * 3])
def test_every_page_copes_with_few_rows(web, project, cast, ratings):
    created = add_rows(project, cast.owner, *ratings)
    paths = [f"/projects/{project.pk}/{page}" for page in ("", "risks/", "before-and-after/", "reports/")]
    paths += [row.get_absolute_url() for row in created[:1]]
    for path in (*paths, "/"):
        for query in ("", "?method=electre&item=none&s=3&first=9"):
            assert web(cast.expert).get(path + query).status_code == 200


@pytest.mark.parametrize("query", ["method=nope", "top=0", "top=x", "show=x", "s=-1", "last=99999999999"])
def test_a_wrong_choice_is_named(api, web, project, rows, cast, query):
    name = query.partition("=")[0]
    path = f"/projects/{project.pk}/{'' if name in ('method', 'top') else 'risks/'}?{query}"
    assert f"“{name}” was ignored" in web(cast.viewer).get(path).text
    reply = api(cast.viewer).get("/api/v1" + path.replace(f"/{project.pk}/?", f"/{project.pk}/dashboard/?"))
    assert (reply.status_code, list(reply.json())) == (400, [name])


def test_a_method_that_does_not_apply_is_refused_with_its_reason(api, web, cast):
    project, _ = project_on(cast.owner, 5, (2, 2, 2))
    reply = api(cast.owner).get(f"/api/v1/projects/{project.pk}/dashboard/?method=action_priority")
    assert (reply.status_code, "1–10" in reply.json()["method"][0]) == (400, True)
    assert "The usual order is shown" in web(cast.owner).get(f"/projects/{project.pk}/?method=action_priority").text


def test_markup_stays_text(web, project, cast):
    (row,) = create_failure_modes(project, cast.owner, [invented_rows(1)[0] | dict.fromkeys(("name", "item"), MARKUP)])
    act(row, cast.owner, days=-1, description=MARKUP, owner=MARKUP, ratings_after={"O": 1})
    for page in ("", "risks/", "before-and-after/"):
        assert "<img src=x" not in web(cast.owner).get(f"/projects/{project.pk}/{page}").text


def test_query_counts_do_not_grow_with_rows(api, web, project, rows, cast):
    act(rows["FM1"], cast.owner, days=-1, ratings_after={"O": 1})
    page, rest = web(cast.owner), api(cast.owner)
    visits = [(page, f"/projects/{project.pk}/{path}") for path in ("", "risks/", "before-and-after/", "reports/")]
    visits += [(rest, f"/api/v1/projects/{project.pk}/{path}") for path in ("dashboard/", "risks/", "report.xlsx")]
    visits += [(page, rows["FM1"].get_absolute_url()), (rest, f"/api/v1/failure-modes/{rows['FM1'].pk}/profile/")]
    rest.get("/api/v1/portfolio/")  # a token's first use is recorded
    before = [queries_of(*visit) for visit in visits]
    for row in [rows["FM1"], *create_failure_modes(project, cast.owner, invented_rows(20))]:
        act(row, cast.owner, days=-1, owner="editor", ratings_after={"O": 1})
    assert [queries_of(*visit) for visit in visits] == before


def test_outsiders_find_nothing(api, web, project, rows, cast):
    for path in ("", "risks/", "before-and-after/", "reports/"):
        assert web(cast.outsider).get(f"/projects/{project.pk}/{path}?top=x").status_code == 404
    for path in ("dashboard/", "risks/", "before-and-after/", "report.pdf", "report.xlsx"):
        assert api(cast.outsider).get(f"/api/v1/projects/{project.pk}/{path}?method=x").status_code == 404
    assert web(cast.outsider).get(rows["FM1"].get_absolute_url()).status_code == 404
    assert api(cast.outsider).get(f"/api/v1/failure-modes/{rows['FM1'].pk}/profile/").status_code == 404
