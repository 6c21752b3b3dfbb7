"""Checks values for an action and sets them, unsaved. Its form, its routes and the grid all pass here."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError

from analyses.models import Action, Project
from analyses.row_values import Scales, merged_ratings
from analyses.scales import fold
from analyses.sheets.dates import AmbiguousDate, find_date
from analyses.text import NAME_LENGTH, clean_text

ACTION_FIELDS = {
    "description": "Action",
    "owner": "Owner",
    "due_date": "Due date",
    "status": "Status",
    "evidence": "Evidence",
}


def members_by_name(project: Project) -> dict[str, Any]:
    """Accounts by username and full name, in lower case. A full name that two members share names neither."""
    users = [member.user for member in project.members.select_related("user")]
    found: dict[str, Any] = {}
    for user in users:
        if name := user.get_full_name().casefold():
            found[name] = None if name in found else user
    return found | {user.get_username().casefold(): user for user in users}


def set_action_values(action: Action, values: Mapping[str, Any], scales: Scales, members: Mapping[str, Any]) -> None:
    """An owner who is a member becomes the assignee. `ratings_after` changes only the factors that it names."""
    applied = (action.status, action.ratings_after)
    for field in {"description", "evidence"} & values.keys():
        setattr(action, field, clean_text(values[field], field))
    if "owner" in values:
        action.owner = clean_text(values["owner"], "owner", NAME_LENGTH).strip()
        action.assignee = members.get(action.owner.casefold())
    if "due_date" in values:
        action.due_date = parse_date(values["due_date"])
    if "status" in values:
        action.status = parse_status(values["status"])
    if "ratings_after" in values:
        action.ratings_after = merged_ratings(action.ratings_after, values["ratings_after"], scales, "ratings_after")
    if action.applied_at and applied != (action.status, action.ratings_after):
        field = "status" if applied[0] != action.status else "ratings_after"
        raise ValidationError({field: "This cannot change, since the re-rating has been applied to the worksheet."})


def parse_date(given: object) -> date | None:
    """Any spelling that can be read in one way only: 03/04 is March to some people and April to others."""
    if not given or isinstance(given, date):
        return given if isinstance(given, date) else None
    with suppress(AmbiguousDate):
        found, rest = find_date(str(given).strip(), None)
        if found and not rest:
            return found
    raise ValidationError({"due_date": f"“{str(given)[:40]}” is not a date in the form 2030-12-31."})


def parse_status(given: object) -> str:
    for status in Action.Status.values:
        if fold(str(given or Action.Status.OPEN)) == fold(status):
            return status
    raise ValidationError({"status": f"The status is one of {', '.join(map(str, Action.Status.labels))}."})


def action_state(action: Action) -> dict[str, Any]:
    """What the change log compares, and what a revision keeps."""
    state = {field: getattr(action, field) for field in (*ACTION_FIELDS, "ratings_after")}
    return state | {"due_date": action.due_date.isoformat() if action.due_date else None}
