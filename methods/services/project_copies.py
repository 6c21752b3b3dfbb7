from typing import Any

from django.db import transaction

from analyses.action_values import action_state
from analyses.changelog import changing
from analyses.models import Action, Factor, FailureMode, Project
from analyses.row_values import register_extra_columns, state_of
from analyses.selectors.actions import actions_of
from analyses.services.actions import log_action
from analyses.services.projects import create_project
from methods.worksheet_scores import worksheet_scores


@transaction.atomic
def copy_project(source: Project, user: Any, name: str, ratings: bool = True, actions: bool = False) -> Project:
    """A new project of the user's own, with the factors, scales and rows. People and history stay behind.

    So does the panel: where its aggregate is the rating in use, that becomes the copy's agreed rating.
    """
    project = create_project(user, name, credit=source.credit, description=source.description)
    with changing(source, user), changing(project, user) as log:
        project.factors.all().delete()
        Factor.objects.bulk_create(_moved(factor, project=project) for factor in source.factors.all())
        register_extra_columns(project, source.extra_columns)
        log.add("project.copied", project, after={"copied_from": source.name})

        scores, _ = worksheet_scores(source)
        rows = {row.pk: row for row in source.failure_modes.live()}
        for pk, row in rows.items():
            _moved(row, project=project, version=1, ratings=scores[pk]["panel"] | row.ratings, failure_counts=[])
            if not ratings:
                row.ratings, row.repairability_grades = {}, []
        FailureMode.objects.bulk_create(rows.values(), batch_size=1000)
        for row in rows.values():
            log.add("failure_mode.created", row, after=state_of(row), failure_mode=row)

        copied = list(actions_of(source)) if actions else []
        for action in copied:
            own = action.assignee_id if action.assignee_id == user.pk else None
            _moved(action, failure_mode=rows[action.failure_mode_id], assignee_id=own, version=1)
            if not ratings:
                action.ratings_after, action.ratings_before, action.applied_at = {}, {}, None
        Action.objects.bulk_create(copied, batch_size=1000)
        for action in copied:
            log_action(log, action, None, action_state(action))
    return project


def _moved(stored: Any, **fields: Any) -> Any:
    """The stored object as a new one, unsaved."""
    for field, value in {"pk": None, **fields}.items():
        setattr(stored, field, value)
    stored._state.adding = True
    return stored
