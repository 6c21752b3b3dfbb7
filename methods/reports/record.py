"""The second part of a report: the rankings, how they were made, and the worksheet."""

import json
from collections.abc import Iterator, Mapping
from importlib.metadata import version
from typing import Any

from django.utils import timezone

from analyses.models import Action
from analyses.selectors.actions import actions_of
from analyses.templatetags.workbench import number, percent
from methods.dashboards.register import Register
from methods.engines import METHODS, Method, Result
from methods.engines.numeric import plain
from methods.models import Run
from methods.reports.document import Section, Table, Value
from methods.reports.summary import NAMED, TIME, level_text
from methods.simulation_verdict import verdict


def rankings(register: Register, figure: str = "ranks") -> Section:
    """Every rated row's `ranks` or `scores` under each method that applies."""
    results = _results(register)
    columns = [plain(getattr(result, figure)) for result in results]
    by_id = dict(zip(register.assessment.snapshot.ids, zip(*columns, strict=True), strict=True))
    rows = [[risk.code, risk.name, *by_id[risk.id]] for risk in register.selection("rated")]
    names = [result.problem.method.title for result in results]
    titles = [(title, max(13, *(len(word) + 5 for word in title.split()))) for title in names]
    if figure == "scores":
        lower = ", ".join(method.title for method in METHODS.values() if not method.higher_is_riskier)
        return Section("Scores", [f"A higher score is riskier, except under: {lower}."], Table([*NAMED, *titles], rows))
    note = "Rank 1 is the riskiest, and tied rows share a rank. A blank is a row that lacks a rating the method needs."
    return Section("Rankings", [note], Table([*NAMED, *titles], rows))


def _results(register: Register) -> list[Result]:
    return list(filter(None, map(register.assessment.result, METHODS)))


def methods_section(register: Register) -> Section:
    rows = []
    for key, method in METHODS.items():
        if result := register.assessment.result(key):
            settings, remarks = _settings(method, result.params, result.weights), result.warnings
        else:
            settings, remarks = "", [f"Not run. {register.assessment.refusals[key]}"]
        rows.append([method.title, f"{method.rewards} Source: {method.source}.", settings, "\n".join(remarks)])
    factors = "; ".join(
        f"{f.key} = {f.name}, {f.scale[0]} to {f.scale[1]}{', lower is riskier' if f.lower_is_riskier else ''}"
        for f in register.assessment.snapshot.factors
    )
    notes = [
        f"Factors: {factors}.",
        "The rating in use is the agreed one, else the panel's mean from the last closed round.",
        f"Computed by FMEA Workbench {version('fmea-workbench')}. Only a simulation has a seed.",
    ]
    columns = [("Method", 20), ("What it does", 55), ("Parameters", 60), ("Remarks", 40)]
    return Section("Methods", notes, Table(columns, rows))


def _settings(method: Method, params: Mapping[str, Any], weights: Mapping[str, float] | None) -> str:
    """By the names that the API takes, so that the ranking can be repeated."""
    given = {parameter.name: params[parameter.name] for parameter in method.parameters if parameter.name in params}
    used = ["weights in use: " + ", ".join(f"{key} {number(x, 4)}" for key, x in weights.items())] if weights else []
    return "; ".join([*_assignments(given), *used])


def _assignments(values: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for name, value in values.items():
        if isinstance(value, dict) and "method" in value:
            yield from _assignments(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name} = " + json.dumps(value, ensure_ascii=False).replace('"', "")


def run_section(run: Run) -> Section:
    result, method = run.result or {}, METHODS[run.method]
    state = "The data has changed since." if run.is_stale else "That is the data of this report."
    notes = [
        f"Run {run.pk}: {method.title}, {timezone.localtime(run.created_at):{TIME}}, "
        f"on data version {run.data_version}. {state}",
        f"Parameters: {_settings(method, run.params, result['weights'])}.",
        *result["warnings"],
    ]
    columns = [("Rank", 6), *NAMED, (method.score_name, 14)]
    rows: list[list[Value]] = [[row["rank"], row["code"], row["name"], row["score"]] for row in result["rows"]]
    if not run.simulation:
        return Section("Stored ranking", notes, Table(columns, rows))
    notes.insert(2, f"Simulation: {'; '.join(_assignments(run.simulation))}.")
    titles = (f"Chance of the top {run.simulation['top']}", "Chance of first place", "Mean rank", "Ranks, 5% to 95%")
    for line, row in zip(rows, result["rows"], strict=True):
        drawn = row["simulation"]
        interval = f"{number(drawn['rank_p5'])} to {number(drawn['rank_p95'])}"
        line += [percent(drawn["p_top"]), percent(drawn["p_first"]), round(drawn["rank_mean"], 1), interval]
    return Section("Simulation", [*verdict(result), *notes], Table([*columns, *((t, 16) for t in titles)], rows))


def worksheet_section(register: Register) -> Section:
    """For the PDF. The workbook holds the form itself."""
    factors = register.assessment.snapshot.factors
    fields = ("item", "function", "effect", "cause", "prevention", "detection_controls", "ratings")
    stored = {row[0]: row[1:] for row in register.project.failure_modes.values_list("id", *fields)}
    rows: list[list[Value]] = []
    for risk in register.risks:
        item, function, *texts, agreed = stored[risk.id]
        ratings = [_rating(agreed.get(factor.key), risk.ratings.get(factor.key)) for factor in factors]
        place = "\n".join(filter(None, (item, function)))
        rows.append([risk.code, place, risk.name, *texts, *ratings, risk.rpn, level_text(risk)])
    titles = ("Item or step, and function", "Failure mode", "Effect", "Cause", "Prevention", "Detection controls")
    columns = [
        ("ID", 9),
        *((title, 24 if any(row[n] for row in rows) else 13) for n, title in enumerate(titles, 1)),
        *((f.key, max(6, len(f.key) + 2)) for f in factors),
        ("RPN", 7),
        ("Priority", 11),
    ]
    notes = ["Riskiest first. * marks the panel's mean, where no rating is agreed."]
    if register.project.extra_columns:
        notes.append("The worksheet's other columns are in the workbook.")
    return Section("Worksheet", notes, Table(columns, rows))


def _rating(agreed: str | float | None, in_use: float | None) -> Value:
    if isinstance(agreed, str):
        return f"{agreed} {number(in_use, 1)}"
    return f"{number(in_use)}*" if agreed is None and in_use is not None else in_use


def actions_section(register: Register) -> Section:
    """For the PDF: in the workbook, actions are part of the form."""

    def line(action: Action) -> list[Value]:
        status = "Overdue" if action.is_overdue else action.get_status_display()
        owner = action.owner or str(action.assignee or "")
        return [
            action.failure_mode.code,
            action.description,
            owner,
            str(action.due_date or ""),
            status,
            action.evidence,
        ]

    place = {risk.id: n for n, risk in enumerate(register.risks)}
    actions = actions_of(register.project).select_related("assignee", "failure_mode")
    columns = [("ID", 9), ("Action", 55), ("Owner", 20), ("Due", 12), ("Status", 12), ("Evidence", 45)]
    ordered = sorted(actions, key=lambda action: place.get(action.failure_mode_id, len(place)))
    return Section("Actions", table=Table(columns, list(map(line, ordered))))
