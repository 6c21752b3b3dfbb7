"""A project's worksheet as the form that the exports write."""

import math
from collections import defaultdict

from django.utils import timezone

from analyses import sheets
from analyses.models import Action, Project
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.services.imports import factors_of
from analyses.sheets.form import Form
from analyses.sheets.values import CLASSIC_FACTORS
from methods import engines
from methods.engines.action_priority import priorities
from methods.snapshots import project_snapshot

PANEL_COLUMN = "Panel's mean, where no rating is agreed"


def worksheet_form(project: Project) -> Form:
    """Pass it to `analyses.sheets.xlsx.write_xlsx` or `add_form`, or to `analyses.sheets.form.write_csv`."""
    rows, factors = _rows(project), factors_of(project)
    snapshot = project_snapshot(project)
    in_use = dict(zip(snapshot.codes, engines.ratings_in_use(snapshot).by_row(), strict=True))
    computed = {}
    if all(factor.scale.maximum == 10 for factor in factors if factor.key in CLASSIC_FACTORS):
        computed["Action priority"] = _action_priorities(in_use)
    if from_panel := {row.code: text for row in rows if (text := _panel_text(row, in_use.get(row.code, {})))}:
        computed[PANEL_COLUMN] = from_panel
    used = {title for row in rows for title in row.extra}
    extra_columns = [title for title in project.extra_columns if title in used]
    return Form(project.name, factors, rows, extra_columns, _details(project, len(from_panel)), computed)


def _rows(project: Project) -> list[sheets.Row]:
    actions = defaultdict(list)
    for action in Action.objects.filter(failure_mode__project=project).select_related("assignee"):
        owner = action.owner or str(action.assignee or "")
        actions[action.failure_mode_id].append(
            sheets.Action(
                action.description, owner, action.due_date, action.status, action.evidence, action.ratings_after
            )
        )
    fields = ("code", "extra", "ratings", *TEXT_COLUMNS)
    return [
        sheets.Row(line=0, actions=actions[pk], **dict(zip(fields, values, strict=True)))
        for pk, *values in project.failure_modes.live().values_list("id", *fields)
    ]


def _action_priorities(in_use: dict[str, dict[str, float]]) -> dict[str, str]:
    rated = {code: ratings for code, ratings in in_use.items() if ratings.keys() >= CLASSIC_FACTORS.keys()}
    columns = ([ratings[key] for ratings in rated.values()] for key in CLASSIC_FACTORS)
    return dict(zip(rated, priorities(*columns).tolist(), strict=True))


def _panel_text(row: sheets.Row, in_use: dict[str, float]) -> str:
    """Kept out of the rating columns: imported again, these would pass for agreed ratings."""
    parts = [f"{key} {round(value, 2):g}" for key, value in in_use.items() if key not in row.ratings]
    if parts and in_use.keys() >= CLASSIC_FACTORS.keys():
        parts.append(f"RPN {round(math.prod(in_use[key] for key in CLASSIC_FACTORS), 1):g}")
    return ", ".join(parts)


def _details(project: Project, rated_by_panel: int) -> dict[str, str]:
    team = project.members.select_related("user").exclude(role="viewer")
    details = {
        "FMEA no.": project.reference,
        "Scope": project.description,
        "Core team": ", ".join(f"{member.user} ({member.role})" for member in team),
        "Started": timezone.localdate(project.created_at).isoformat(),
        "Last changed": timezone.localdate(project.changed_at).isoformat(),
        "Exported": f"{timezone.localdate().isoformat()}, from the working worksheet",
        "Approved by": "",
    }
    if project.credit:
        details["Source"] = project.credit
    if rated_by_panel:
        details["Note"] = f"Rows with the panel's mean in place of an agreed rating: {rated_by_panel:,}."
    return details
