"""Revisions keep the panel's aggregates and the scores as they stood, which is why they are made in this app."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from analyses.action_values import action_state
from analyses.changelog import changing
from analyses.models import Action, Project, Revision
from analyses.row_values import state_of
from analyses.selectors.actions import actions_by_row
from analyses.selectors.worksheet import factor_state
from analyses.text import NAME_LENGTH, clean_text
from methods.worksheet_scores import BLANK, worksheet_scores

FORMAT = 1


def current_content(project: Project) -> dict[str, Any]:
    """What a revision made now would hold."""
    scores, _ = worksheet_scores(project)
    actions = actions_by_row(project)
    rows = []
    for row in project.failure_modes.live():
        scored = scores.get(row.pk, BLANK | {"panel": {}})
        computed = {name: scored[name] for name in ("panel", "rpn", "priority", "severe_but_low", "prism")}
        rows.append(
            {"id": row.pk, **state_of(row), **computed, "actions": [_kept(action) for action in actions[row.pk]]}
        )
    return {
        "format": FORMAT,
        "project": {"name": project.name, "reference": project.reference, "description": project.description},
        "factors": [factor_state(factor) for factor in project.factors.all()],
        "extra_columns": project.extra_columns,
        "rows": rows,
    }


def _kept(action: Action) -> dict[str, Any]:
    applied_on = timezone.localdate(action.applied_at).isoformat() if action.applied_at else None
    return {"id": action.pk, **action_state(action), "applied_on": applied_on, "ratings_before": action.ratings_before}


def create_revision(project: Project, user: Any, name: str, note: str = "") -> Revision:
    name = clean_text(name, "name", NAME_LENGTH, required=True).strip()
    with changing(project, user) as log:
        if project.revisions.filter(name=name).exists():
            raise ValidationError({"name": f"There is already a revision named “{name}”."})
        revision = project.revisions.create(
            name=name,
            note=clean_text(note, "note"),
            content=current_content(project),
            data_version=project.data_version,
            created_by=user,
        )
        log.add("revision.created", revision, after={"note": note}, changes_data=False)
    return revision


def approve_revision(revision: Revision, user: Any) -> Revision:
    """Once, and for good."""
    with changing(revision.project, user) as log:
        revision.approved_by, revision.approved_at = user, timezone.now()
        waiting = Revision.objects.filter(pk=revision.pk, approved_at=None)
        if not waiting.update(approved_by=user, approved_at=revision.approved_at):
            raise ValidationError({"revision": f"“{revision.name}” has been approved already."})
        log.add("revision.approved", revision, changes_data=False)
    return revision
