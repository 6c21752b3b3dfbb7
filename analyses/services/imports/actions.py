"""How a sheet's actions meet a row's: matched by description, added or updated, never deleted."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from analyses import sheets
from analyses.changelog import Log
from analyses.models import Action, FailureMode, Project
from analyses.row_values import Scales, merged_ratings
from analyses.services.imports.bulk import save_all
from analyses.services.imports.report import Difference
from analyses.sheets.grid import as_text, clean, quoted
from analyses.sheets.values import AFTER
from analyses.text import NAME_LENGTH, clean_text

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

    def load(self, project: Project) -> None:
        for action in Action.objects.filter(failure_mode__project=project):
            self.stored[action.failure_mode_id].append(action)
        for member in project.members.select_related("user"):
            for name in {member.user.get_username().casefold(), member.user.get_full_name().casefold()} - {""}:
                # A name that two members share assigns the action to neither.
                self.members[name] = None if name in self.members else member.user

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
            before, action.failure_mode = _state(action), row
            self._set(action, new)
            if (after := _state(action)) != before:
                self.changed.append((action, before))
                differences += [
                    Difference(f"Action {quoted(new.description)}: {label}", _shown(before[name]), _shown(after[name]))
                    for name, label in LABELS.items()
                    if before[name] != after[name]
                ]
        return differences

    def _set(self, action: Action, new: sheets.Action) -> None:
        """Only what the sheet has a column for, and could be read."""
        if (new.owner or "owner" in self.roles) and new.owner != clean(action.owner):
            action.owner = clean_text(new.owner, "owner", NAME_LENGTH)
            action.assignee = self.members.get(new.owner.casefold())
        if (new.due or "due" in self.roles) and "due" not in new.unreadable:
            action.due_date = new.due
        if "status" in self.roles and "status" not in new.unreadable:
            action.status = new.status
        if "evidence" in self.roles and new.evidence != clean(action.evidence):
            action.evidence = clean_text(new.evidence, "evidence")
        clean_text(action.description, "action")
        keys = [key for key in self.scales if AFTER + key in self.roles and AFTER + key not in new.unreadable]
        action.ratings_after = merged_ratings(action.ratings_after, dict.fromkeys(keys) | new.ratings, self.scales)

    def save(self, log: Log) -> None:
        Action.objects.bulk_create(self.added, batch_size=1000)
        for action in self.added:
            log.add("action.created", action, after=_state(action), failure_mode=action.failure_mode)
        for action, before in self.changed:
            log.add("action.updated", action, before, _state(action), failure_mode=action.failure_mode)
        save_all([action for action, _ in self.changed], ["assignee", *LABELS])


def _state(action: Action) -> dict[str, Any]:
    state = {name: getattr(action, name) for name in ("description", *LABELS)}
    return state | {"due_date": action.due_date and action.due_date.isoformat()}


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {as_text(rating)}" for key, rating in value.items())
    return value or ""
