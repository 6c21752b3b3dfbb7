from collections.abc import Mapping
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.shortcuts import get_object_or_404
from django.utils import timezone

from analyses.action_values import action_state, members_by_name, set_action_values
from analyses.changelog import Log, changing
from analyses.errors import StaleVersion
from analyses.models import Action, FailureMode, Role
from analyses.row_values import scales_of
from analyses.services.failure_modes import update_failure_mode
from analyses.text import clean_text

Values = Mapping[str, Any]
EVERY_FIELD = frozenset({"description", "owner", "due_date", "status", "evidence", "ratings_after"})
PROGRESS_FIELDS = frozenset({"status", "evidence", "ratings_after"})


def fields_open_to(action: Action, user: Any) -> frozenset[str]:
    """Owners and editors change everything. An expert reports on an action that is theirs."""
    project = action.failure_mode.project
    if project.can_edit:
        return EVERY_FIELD
    return PROGRESS_FIELDS if project.role == Role.EXPERT and action.assignee_id == user.pk else frozenset()


def create_action(row: FailureMode, user: Any, values: Values) -> Action:
    project = row.project
    clean_text(values.get("description", ""), "description", required=True)
    with changing(project, user) as log:
        action = Action(failure_mode=get_object_or_404(project.failure_modes.live(), pk=row.pk))
        set_action_values(action, values, scales_of(project), members_by_name(project))
        action.save()
        log_action(log, action, None, action_state(action))
    return action


def update_action(action: Action, user: Any, values: Values, version: int | None = None) -> Action:
    """The caller checks `fields_open_to` first, with `require_fields`."""
    project = action.failure_mode.project
    with changing(project, user) as log:
        action = _current(action, version)
        before, assignee = action_state(action), action.assignee_id
        set_action_values(action, values, scales_of(project), members_by_name(project))
        if action_state(action) != before or action.assignee_id != assignee:
            action.version += 1
            action.save()
            log_action(log, action, before, action_state(action))
    return action


def require_fields(action: Action, user: Any, fields: Any = ()) -> None:
    allowed = fields_open_to(action, user)
    if not allowed:
        raise PermissionDenied("Only an owner, an editor or the expert who is responsible can change this action.")
    if not allowed.issuperset(fields):
        raise PermissionDenied("You can change the status, the evidence and the re-rating of your own actions.")


def delete_action(action: Action, user: Any, version: int | None = None) -> None:
    with changing(action.failure_mode.project, user) as log:
        action = _current(action, version)
        if action.applied_at:
            raise ValidationError({"action": "Its re-rating has been applied, so this action stays on the record."})
        log_action(log, action, action_state(action), None)
        action.delete()


def apply_re_rating(action: Action, user: Any, in_use: Mapping[str, float], version: int | None = None) -> Action:
    """Makes the re-rating the row's agreed rating, and keeps `in_use`, its ratings until now, on the action."""
    with changing(action.failure_mode.project, user) as log:
        action = _current(action, version)
        if action.applied_at:
            raise ValidationError({"ratings_after": "This re-rating has been applied already."})
        if action.status != Action.Status.DONE:
            raise ValidationError({"status": "A re-rating can be applied once its action is done."})
        if not action.ratings_after:
            raise ValidationError({"ratings_after": "This action has no re-rating."})
        update_failure_mode(action.failure_mode, user, {"ratings": action.ratings_after})
        action.applied_at, action.ratings_before = timezone.now(), dict(in_use)
        action.version += 1
        action.save()
        applied = {"ratings_after": action.ratings_after}
        log.add("action.applied", action, after=applied, failure_mode=action.failure_mode, changes_data=False)
    return action


def log_action(log: Log, action: Action, before: Values | None, after: Values | None) -> None:
    event = "created" if before is None else "deleted" if after is None else "updated"
    log.add(f"action.{event}", action, before, after, failure_mode=action.failure_mode, changes_data=False)


def _current(action: Action, version: int | None) -> Action:
    current = get_object_or_404(Action.objects.live(), pk=action.pk)
    current.failure_mode = action.failure_mode
    if version is not None and version != current.version:
        raise StaleVersion(f"This action has changed since you read it: it is now at version {current.version}.")
    return current
