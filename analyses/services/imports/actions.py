"""How a sheet's actions meet a row's: matched by description, added or updated, never deleted."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from analyses import sheets
from analyses.action_values import action_state, members_by_name, set_action_values
from analyses.changelog import Log
from analyses.models import Action, FailureMode, Project
from analyses.row_values import Scales
from analyses.services.bulk import save_all
from analyses.services.imports.report import Difference
from analyses.sheets.grid import as_text, clean, quoted
from analyses.sheets.values import AFTER
from analyses.wording import listing

LABELS = {
    "owner": "owner",
    "due_date": "due date",
    "status": "status",
    "evidence": "action taken",
    "ratings_after": "ratings after",
}


@dataclass
class ActionPlan:
    scales: Scales
    roles: set[str]
    stored: dict[int, list[Action]] = field(default_factory=lambda: defaultdict(list))
    members: dict[str, Any] = field(default_factory=dict)
    added: list[Action] = field(default_factory=list)
    changed: list[tuple[Action, dict[str, Any]]] = field(default_factory=list)
    held_back: list[str] = field(default_factory=list)

    def load(self, project: Project) -> None:
        for action in Action.objects.filter(failure_mode__project=project):
            self.stored[action.failure_mode_id].append(action)
        self.members = members_by_name(project)

    def take(self, row: FailureMode, given: list[sheets.Action]) -> list[Difference]:
        waiting, differences = list(self.stored.get(row.pk, ())), []
        for new in given:
            action = next((old for old in waiting if clean(old.description) == new.description), None)
            if action is None:
                self.added.append(Action(failure_mode=row, description=new.description, status=new.status))
                self._set(self.added[-1], new)
                differences.append(Difference("New action", "", new.description))
                continue
            waiting.remove(action)
            before, action.failure_mode = action_state(action), row
            self._set(action, new)
            if (after := action_state(action)) != before:
                self.changed.append((action, before))
                differences += [
                    Difference(f"Action {quoted(new.description)}: {label}", _shown(before[name]), _shown(after[name]))
                    for name, label in LABELS.items()
                    if before[name] != after[name]
                ]
        return differences

    def _set(self, action: Action, new: sheets.Action) -> None:
        """Only what the sheet has a column for, and could be read."""
        values: dict[str, Any] = {}
        if action.pk is None:
            values["description"] = new.description
        if (new.owner or "owner" in self.roles) and new.owner != clean(action.owner):
            values["owner"] = new.owner
        if (new.due or "due" in self.roles) and "due" not in new.unreadable:
            values["due_date"] = new.due
        if "evidence" in self.roles and new.evidence != clean(action.evidence):
            values["evidence"] = new.evidence
        keys = [key for key in self.scales if AFTER + key in self.roles and AFTER + key not in new.unreadable]
        ratings = dict.fromkeys(keys) | new.ratings
        status = new.status if "status" in self.roles and "status" not in new.unreadable else action.status
        if not action.applied_at:
            values |= {"status": status, "ratings_after": ratings}
        elif status != action.status or any(action.ratings_after.get(key) != ratings[key] for key in ratings):
            self.held_back.append(action.failure_mode.code)
        set_action_values(action, values, self.scales, self.members)

    @property
    def warnings(self) -> list[str]:
        if not self.held_back:
            return []
        return [
            f"The re-ratings of {listing(self.held_back)} have been applied to the worksheet, so those actions keep "
            "their status and re-rating. The sheet gives others, and may be out of date."
        ]

    def save(self, log: Log) -> None:
        Action.objects.bulk_create(self.added, batch_size=1000)
        for action in self.added:
            log.add("action.created", action, after=action_state(action), failure_mode=action.failure_mode)
        for action, before in self.changed:
            log.add("action.updated", action, before, action_state(action), failure_mode=action.failure_mode)
        save_all([action for action, _ in self.changed], ["assignee", *LABELS])


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {as_text(rating)}" for key, rating in value.items())
    return value or ""
