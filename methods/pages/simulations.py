import csv
import io
from typing import Any

from django.core.exceptions import ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import EDITORS, EVERYONE, object_for, project_for
from analyses.sheets.form import guard
from analyses.web.downloads import download
from analyses.web.forms import form_page, posted
from analyses.web.pagination import page_of
from analyses.web.queries import id_in
from methods import engines
from methods.charts import simulation as charts
from methods.charts.uncertain_map import uncertain_maps
from methods.engines.errors import listing
from methods.engines.problem import rated_rows
from methods.models import Run
from methods.parameter_form import ParameterForm
from methods.rankings import Ranking
from methods.result_schema import ROW_SIMULATION
from methods.services.runs import start_run
from methods.simulation_form import SimulationForm
from methods.simulation_verdict import by_mean_rank, verdict
from methods.snapshots import project_snapshot

SIMULATIONS = Run.objects.filter(simulation__isnull=False).defer("snapshot").select_related("created_by")


@form_page
def simulations(request: HttpRequest, project_id: int) -> HttpResponse:
    """`?method=` chooses the method, and `?like=` fills the form from an earlier simulation."""
    data = posted(request)
    project = project_for(request.user, project_id, EVERYONE if data is None else EDITORS)
    earlier = project.runs.light().filter(simulation__isnull=False).select_related("created_by")
    like = request.GET.get("like", "")
    model = earlier.filter(pk=id_in(like)).first() if like else None
    key = model.method if model else (request.GET if data is None else data).get("method", "prism")
    method, snapshot = engines.METHODS.get(key, engines.METHODS["prism"]), project_snapshot(project)
    rated = len(rated_rows(engines.ratings_in_use(snapshot), all_factors=False))
    form = SimulationForm(data, method, rated, model.simulation if model else None)
    parameters = ParameterForm(snapshot, method.key, data, model.params if model else None)
    if form.is_valid() and parameters.is_valid():
        try:
            return redirect(start_run(project, request.user, key, parameters.params, form.cleaned_data))
        except ValidationError as error:
            form.refuse(error)
    context = {"project": project, "methods": engines.METHODS, "method": method, "form": form, "parameters": parameters}
    return render(request, "simulations/start.html", context | {"rated": rated, "page": page_of(request, earlier, 20)})


@require_safe
def simulation(request: HttpRequest, run_id: int) -> HttpResponse:
    """`?code=` puts one row on the maps, and `?q=` searches the table."""
    run = object_for(SIMULATIONS, request.user, run_id)
    context = {"project": run.project, "run": run, "method": engines.METHODS[run.method]}
    if run.simulation and (drawn := run.simulation["weights_uncertainty"]) != "none":
        context["weights"] = "weights drawn too" + (", in the same order" if drawn == "order" else "")
    if run.result:
        context |= _findings(request, run, run.result)
    return render(request, "simulations/simulation.html", context)


def _findings(request: HttpRequest, run: Run, result: dict[str, Any]) -> dict[str, Any]:
    rows, ranking = by_mean_rank(result["rows"]), Ranking.of_run(run)
    labels, shares = charts.rank_shares(result)
    leading = [row for row, _ in shares]
    chosen = next((row for row in rows if row["code"] == request.GET.get("code")), None)
    wanted = request.GET.get("q", "").strip().casefold()
    page = page_of(request, [row for row in rows if wanted in f"{row['code']} {row['name']}".casefold()], 50)
    live = run.project.failure_modes.live().filter(pk__in=[row["id"] for row in page])
    return {
        "ranking": ranking,
        "sentences": verdict(result),
        "unrated": listing(result["unrated"], 12),
        "standard_error": 50 / result["simulation"]["draws"] ** 0.5,
        "count": len(rows),
        "shown": len(leading),
        "intervals": charts.interval_chart(leading),
        "rank_labels": labels,
        "rank_shares": shares,
        "acceptability": charts.acceptability_chart(labels, shares),
        "threshold": None if rows[0]["simulation"]["p_over_threshold"] is None else charts.threshold_chart(rows),
        "maps": uncertain_maps(ranking.snapshot, result, chosen["code"] if chosen else None),
        "chosen": chosen,
        "choices": leading if chosen is None or chosen in leading else [*leading, chosen],
        "page": page,
        "live_ids": set(live.values_list("pk", flat=True)),
    }


@require_safe
def simulation_csv(request: HttpRequest, run_id: int) -> HttpResponse:
    run = object_for(SIMULATIONS, request.user, run_id)
    if not run.result:
        raise Http404
    names = list(ROW_SIMULATION["properties"])
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["code", "name", "rank", "score", *names])
    writer.writerows(
        [guard(row["code"]), guard(row["name"]), row["rank"], row["score"], *map(row["simulation"].get, names)]
        for row in by_mean_rank(run.result["rows"])
    )
    content = text.getvalue().encode("utf-8-sig")
    return download(content, "text/csv; charset=utf-8", f"{run.project.name} simulation {run.pk}", "csv")


urlpatterns = [
    path("projects/<int:project_id>/simulations/", simulations, name="simulations"),
    path("simulations/<int:run_id>/", simulation, name="simulation"),
    path("simulations/<int:run_id>/rows.csv", simulation_csv, name="simulation-csv"),
]
