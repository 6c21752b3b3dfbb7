"""A project's worksheet, or a revision of it, as the form that the exports write."""

from datetime import date, datetime
from typing import Any

from django.utils import timezone

from analyses import sheets
from analyses.models import Project, Revision
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.scales import Scale
from analyses.sheets.form import Form, rpn_of
from methods.services.revisions import current_content

PANEL_COLUMN = "Panel's mean, where no rating is agreed"
EARLIER_COLUMN = "Ratings before each applied action"


def worksheet_form(project: Project) -> Form:
    """Pass it to `analyses.sheets.xlsx.write_xlsx` or `add_form`, or to `analyses.sheets.form.write_csv`."""
    team = project.members.select_related("user").exclude(role="viewer")
    details = {
        "Core team": ", ".join(f"{member.user} ({member.role})" for member in team),
        "Started": _day(project.created_at),
        "Last changed": _day(project.changed_at),
        "Exported": f"{_day(timezone.now())}, from the working worksheet",
        "Approved by": "",
    }
    return _form(current_content(project), details, project.credit)


def revision_form(revision: Revision) -> Form:
    approved_at = revision.approved_at
    details = {
        "Revision": revision.name,
        "Changes": revision.note,
        "Saved by": f"{revision.created_by}, {_day(revision.created_at)}",
        "Approved by": f"{revision.approved_by}, {_day(approved_at)}" if approved_at else "Not approved",
    }
    return _form(revision.content, details, revision.project.credit)


def _day(moment: datetime) -> str:
    return timezone.localdate(moment).isoformat()


def _form(content: dict[str, Any], details: dict[str, str], credit: str) -> Form:
    project, rows = content["project"], content["rows"]
    factors = [
        sheets.Factor(kept["key"], kept["name"], Scale.from_json(kept["scale"]), kept["lower_is_riskier"])
        for kept in content["factors"]
    ]
    computed = _computed_columns(rows, factors)
    details = {"FMEA no.": project["reference"], "Scope": project["description"]} | details
    if credit:
        details["Source"] = credit
    if from_panel := computed.get(PANEL_COLUMN):
        details["Note"] = f"Rows with the panel's mean in place of an agreed rating: {len(from_panel):,}."
    used = {title for row in rows for title in row["extra"]}
    extra_columns = [title for title in content["extra_columns"] if title in used]
    return Form(project["name"], factors, [_row(row) for row in rows], extra_columns, details, computed)


def _row(row: dict[str, Any]) -> sheets.Row:
    actions = [
        sheets.Action(
            action["description"],
            action["owner"],
            date.fromisoformat(action["due_date"]) if action["due_date"] else None,
            action["status"],
            action["evidence"],
            action["ratings_after"],
        )
        for action in row["actions"]
    ]
    cells = {field: row[field] for field in ("code", "extra", "ratings", *TEXT_COLUMNS)}
    return sheets.Row(line=0, actions=actions, **cells)


def _computed_columns(rows: list[dict[str, Any]], factors: list[sheets.Factor]) -> dict[str, dict[str, str]]:
    """Kept out of the rating columns: imported again, a panel's mean would pass for an agreed rating."""
    columns: dict[str, dict[str, str]] = {"Action priority": {}, PANEL_COLUMN: {}, EARLIER_COLUMN: {}}
    for row in rows:
        if row["priority"]:
            columns["Action priority"][row["code"]] = row["priority"]
        if row["panel"]:
            columns[PANEL_COLUMN][row["code"]] = _spelt_out(row["panel"], row["rpn"], factors)
        if applied := [action for action in row["actions"] if action["applied_on"]]:
            columns[EARLIER_COLUMN][row["code"]] = "\n".join(_earlier(action, factors) for action in applied)
    return {title: cells for title, cells in columns.items() if cells}


def _earlier(action: dict[str, Any], factors: list[sheets.Factor]) -> str:
    before = action["ratings_before"]
    return f"Until {action['applied_on']}: {_spelt_out(before, rpn_of(before, factors), factors)}"


def _spelt_out(ratings: dict[str, float], rpn: float | None, factors: list[sheets.Factor]) -> str:
    parts = [f"{factor.key} {round(ratings[factor.key], 2):g}" for factor in factors if factor.key in ratings]
    return ", ".join(parts if rpn is None else [*parts, f"RPN {round(rpn, 1):g}"])
