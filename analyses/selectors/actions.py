"""Reading actions, and the ratings that rows had before them and have after them."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from django.db.models import F

from analyses.models import Action, Project
from analyses.models.actions import ActionQuerySet
from analyses.row_values import scales_of
from analyses.scales import RatingValue

Numbers = dict[str, float]
FILTERS = {
    "unfinished": "To do",
    "overdue": "Overdue",
    "to_apply": "Re-rating to apply",
    "done": "Done",
    "all": "All",
}


class BeforeAndAfter(NamedTuple):
    """A row's ratings by factor key. A factor that nobody rated is missing.

    `before` is the row before any re-rating was applied to it. `after` counts the actions that are done, whether
    applied or not. `planned` also counts what unfinished actions expect.
    """

    before: Numbers
    after: Numbers
    planned: Numbers


def actions_of(project: Project) -> ActionQuerySet:
    return Action.objects.live().filter(failure_mode__project=project)


def actions_assigned_to(user: Any) -> ActionQuerySet:
    """In the projects that the user still belongs to."""
    return Action.objects.live().filter(assignee=user, failure_mode__project__members__user=user)


def actions_by_row(project: Project, row_ids: Collection[int] | None = None) -> dict[int, list[Action]]:
    actions = Action.objects.filter(failure_mode__project=project)
    by_row: dict[int, list[Action]] = defaultdict(list)
    for action in actions if row_ids is None else actions.filter(failure_mode__in=row_ids):
        by_row[action.failure_mode_id].append(action)
    return by_row


def narrowed(actions: ActionQuerySet, name: str) -> ActionQuerySet:
    """By one of `FILTERS`, the soonest due first."""
    done = actions.filter(status=Action.Status.DONE)
    chosen = {
        "unfinished": actions.unfinished(),
        "overdue": actions.overdue(),
        "to_apply": done.filter(applied_at=None).exclude(ratings_after={}),
        "done": done,
        "all": actions,
    }[name]
    return chosen.select_related("failure_mode", "assignee").order_by(F("due_date").asc(nulls_last=True), "id")


def before_and_after(project: Project, in_use: Mapping[int, Mapping[str, float]]) -> dict[int, BeforeAndAfter]:
    """By failure mode id, for the rows of `in_use` (their ratings in use today) that have a re-rating.

    A factor that no action re-rates keeps its rating. Of two re-ratings of one factor, the later action's counts.
    """
    scales = scales_of(project)
    re_rated = actions_of(project).exclude(status=Action.Status.CANCELLED).exclude(ratings_after={})
    by_row = defaultdict(list)
    for action in re_rated.defer("description", "evidence"):
        if action.failure_mode_id in in_use:
            by_row[action.failure_mode_id].append(action)

    def overlaid(ratings: Mapping[str, float], layers: list[dict[str, RatingValue]]) -> Numbers:
        given = {key: scales[key].crisp(value) for layer in layers for key, value in layer.items() if key in scales}
        return {**ratings, **given}

    found = {}
    for row_id, actions in by_row.items():
        applied = sorted(
            (action.applied_at, action.pk, action.ratings_before) for action in actions if action.applied_at
        )
        waiting = [action for action in actions if not action.applied_at]
        after = overlaid(in_use[row_id], [a.ratings_after for a in waiting if a.status == Action.Status.DONE])
        found[row_id] = BeforeAndAfter(
            before=overlaid(in_use[row_id], [ratings for *_, ratings in applied[:1]]),
            after=after,
            planned=overlaid(after, [a.ratings_after for a in waiting if a.status in Action.UNFINISHED]),
        )
    return found
