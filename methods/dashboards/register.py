"""A project's risks in one method's order, with their items and actions, and the selections that numbers link to."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from urllib.parse import urlencode

from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone

from analyses.models import Action, Project
from analyses.selectors.actions import actions_of
from methods.dashboards.risks import ActionNote, Assessment, Risk, assess
from methods.engines import Method, Result
from methods.snapshots import project_snapshot

NO_ITEM = "(no item)"
ITEM_LENGTH = 200

# What `show` selects: the heading of the list, and the test of a row. The levels are headed by their own labels.
SELECTIONS: dict[str, tuple[str, Callable[[Risk], bool]]] = {
    "all": ("All failure modes", lambda risk: True),
    "rated": ("Rated failure modes", lambda risk: risk.level != "unrated"),
    "high": ("High priority", lambda risk: risk.level == "high"),
    "medium": ("Medium priority", lambda risk: risk.level == "medium"),
    "low": ("Low priority", lambda risk: risk.level == "low"),
    "other": ("Under the threshold", lambda risk: risk.level == "other"),
    "unrated": ("Unrated", lambda risk: risk.level == "unrated"),
    "unranked": ("Left out by this method", lambda risk: risk.level != "unrated" and risk.rank is None),
    "hidden": ("Hidden risks", lambda risk: risk.hidden),
    "severe": ("Highest severity", lambda risk: risk.severe),
    "no_action": ("High risks with no action", lambda risk: risk.level == "high" and not risk.actions),
    "overdue": ("With an overdue action", lambda risk: any(action.is_overdue for action in risk.actions)),
}


@dataclass
class Register:
    """`risks` are the rows of `item`, or all of them: riskiest first, then those without a rank."""

    project: Project
    assessment: Assessment
    result: Result
    risks: list[Risk]
    item: str = ""

    @property
    def method(self) -> Method:
        return self.result.problem.method

    @cached_property
    def ranked(self) -> list[Risk]:
        return [risk for risk in self.risks if risk.rank is not None]

    @cached_property
    def by_rpn(self) -> list[Risk]:
        return sorted(self.selection("rated"), key=lambda risk: -(risk.rpn or 0))

    def selection(self, show: str) -> list[Risk]:
        return list(filter(SELECTIONS[show][1], self.risks))

    def heading(self, show: str) -> str:
        return (self.assessment.levels | {"severe": self.assessment.severe_label}).get(show, SELECTIONS[show][0])

    def link(self, route: str = "risks", **filters: object) -> str:
        """A page of the project, under this register's method and item."""
        chosen = {"method": self.method.key, "item": self.item, **filters}
        if chosen["method"] == self.assessment.basis:
            del chosen["method"]
        query = urlencode({name: value for name, value in chosen.items() if value})
        return reverse(route, args=[self.project.pk]) + (f"?{query}" if query else "")


def risk_register(project: Project, method: str = "", item: str = "") -> Register:
    """Ranked by `method`, else by the one that sets the levels. Ranks are the whole project's, whatever the item."""
    assessment = assess(project_snapshot(project))
    result = assessment.result(method or assessment.basis)
    if result is None:
        raise ValidationError({"method": assessment.refusals[method]})
    columns = result.rated.tolist(), result.rated_ranks.tolist(), result.scored.scores.tolist()
    for position, rank, score in zip(*columns, strict=True):
        assessment.risks[position].rank, assessment.risks[position].score = rank, score
    items: dict[int | None, str] = dict(project.failure_modes.live().values_list("id", "item"))
    actions = _actions_by_row(project)
    for risk in assessment.risks:
        risk.item, risk.actions = item_label(items.get(risk.id, "")), actions.get(risk.id, ())
    risks = [risk for risk in assessment.risks if not item or risk.item == item_label(item)]
    risks.sort(key=lambda risk: (risk.rank is None, risk.rank, risk.level == "unrated"))
    return Register(project, assessment, result, risks, item)


def item_label(item: str) -> str:
    """Short enough for a link, and the same however the text was spaced."""
    return " ".join(item.split())[:ITEM_LENGTH].rstrip() or NO_ITEM


def _actions_by_row(project: Project) -> dict[int | None, list[ActionNote]]:
    """Unfinished actions first, by due date. A cancelled action is no action."""
    today, by_row = timezone.localdate(), defaultdict[int | None, list[ActionNote]](list)
    fields = ("failure_mode_id", "id", "description", "owner", "assignee__username", "due_date", "status")
    stored = actions_of(project).exclude(status=Action.Status.CANCELLED).values_list(*fields)
    for row_id, pk, description, owner, account, due, status in stored:
        overdue = status in Action.UNFINISHED and due is not None and due < today
        by_row[row_id].append(ActionNote(pk, description, owner or account or "", due, status, overdue))
    for notes in by_row.values():
        notes.sort(key=lambda note: (note.status == Action.Status.DONE, note.due_date is None, note.due_date))
    return by_row
