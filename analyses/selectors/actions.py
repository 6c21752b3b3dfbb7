"""Reading actions, and the ratings that rows had before them and have after them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from analyses.models import Action, Project
from analyses.models.actions import ActionQuerySet
from analyses.row_values import scales_of
from analyses.scales import RatingValue

Numbers = dict[str, float]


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
