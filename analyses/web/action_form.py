from typing import Any

from django import forms
from django.http import QueryDict

from analyses.action_values import action_state
from analyses.cells import values_in
from analyses.models import Action
from analyses.text import NAME_LENGTH
from analyses.web.merging import MergingForm, rating_fields, text_field


class ActionForm(MergingForm):
    """Fields outside `open_fields` are shown, but cannot be changed."""

    def __init__(self, data: QueryDict | None, action: Action, open_fields: frozenset[str]) -> None:
        project = action.failure_mode.project
        details: dict[str, forms.Field] = {
            "description": text_field("What is to be done", required=bool(action.description) or not action.pk),
            "owner": forms.CharField(
                max_length=NAME_LENGTH,
                required=False,
                widget=forms.TextInput({"list": "members", "autocomplete": "off"}),
                help_text="Anyone's name. A member chosen from the list finds this under “My actions”.",
            ),
            "due_date": forms.CharField(required=False, widget=forms.DateInput({"type": "date"})),
            "status": forms.ChoiceField(choices=Action.Status.choices),
            "evidence": text_field("Evidence", help_text="What was done, and what shows that it works."),
        }
        ratings = rating_fields(project.factors.all(), "after", action.ratings_after, "No change")
        for name, field in (details | ratings).items():
            settled = action.applied_at is not None and (name in ratings or name == "status")
            field.disabled = settled or (name if name in details else "ratings_after") not in open_fields
        stored = action_state(action) | {f"after.{key}": value for key, value in action.ratings_after.items()}
        super().__init__(data, details | ratings, stored)
        self.ratings = [self[name] for name in ratings]
        users = [member.user for member in project.members.select_related("user")]
        names = [str(user).casefold() for user in users]
        self.members = [str(user) if names.count(str(user).casefold()) == 1 else user.get_username() for user in users]

    def values(self) -> dict[str, Any]:
        return values_in({name if "." in name else f"action.{name}": text for name, text in self.edits.items()})[1]
