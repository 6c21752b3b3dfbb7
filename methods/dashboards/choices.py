"""The choices that a dashboard's address carries. Pages and API routes read them alike."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, QueryDict
from rest_framework import serializers

from analyses.models import Project
from analyses.row_values import MAX_ROWS
from methods.dashboards.breakdowns import risk_matrix
from methods.dashboards.overview import DEFAULT_TOP
from methods.dashboards.portfolio import FIGURES, ORDERS
from methods.dashboards.register import NO_ITEM, SELECTIONS, Register, risk_register
from methods.dashboards.risks import Risk, span
from methods.engines import METHODS

Choices = dict[str, Any]


class MethodChoice(serializers.Serializer[Any]):
    method = serializers.ChoiceField(
        list(METHODS),
        required=False,
        help_text="The method that orders the rows, with its defaults. By default action priority, else PRISM.",
    )


class ItemChoice(serializers.Serializer[Any]):
    item = serializers.CharField(required=False, help_text=f"Only this item's rows; `{NO_ITEM}` for those with none.")


class DashboardChoices(MethodChoice, ItemChoice):
    top = serializers.IntegerField(min_value=1, max_value=100, default=DEFAULT_TOP, help_text="How many top risks.")


class RiskChoices(MethodChoice, ItemChoice):
    show = serializers.ChoiceField(list(SELECTIONS), default="all")
    s = serializers.IntegerField(min_value=1, required=False, help_text="The risk matrix's line that starts at this S.")
    o = serializers.IntegerField(min_value=1, required=False, help_text="Its column that starts at this O.")
    first = serializers.IntegerField(min_value=1, max_value=MAX_ROWS, required=False, help_text="From this RPN place.")
    last = serializers.IntegerField(min_value=1, max_value=MAX_ROWS, required=False, help_text="To this RPN place.")


class PortfolioChoices(serializers.Serializer[Any]):
    q = serializers.CharField(required=False, help_text="Part of a project's name or reference.")
    show = serializers.ChoiceField(list(FIGURES), required=False, help_text="Only the projects that have any.")
    sort = serializers.ChoiceField(list(ORDERS), required=False)


def read_choices(query: QueryDict, kind: type[serializers.Serializer[Any]]) -> tuple[Choices, list[str]]:
    """The choices, with the default in place of each wrong one, and what was wrong."""
    given = kind(data=query)
    if given.is_valid():
        return dict(given.validated_data), []
    kept = query.copy()
    for name in given.errors:
        del kept[name]
    return read_choices(kept, kind)[0], [ignored(name, errors[0]) for name, errors in given.errors.items()]


def ignored(name: str, reason: str) -> str:
    return f"The address's “{name}” was ignored. {reason[:200]}"


def page_choices(request: HttpRequest, kind: type[serializers.Serializer[Any]]) -> Choices:
    """A page names a wrong choice and carries on without it."""
    choices, problems = read_choices(request.GET, kind)
    for problem in problems:
        messages.warning(request, problem)
    return choices


def page_register(request: HttpRequest, project: Project, choices: Choices) -> Register:
    try:
        return register_for(project, choices)
    except ValidationError as refusal:
        messages.warning(request, f"{refusal.messages[0]} The usual order is shown instead.")
        return register_for(project, choices | {"method": ""})


def register_for(project: Project, choices: Choices) -> Register:
    return risk_register(project, choices.get("method", ""), choices.get("item", ""))


def selected(register: Register, choices: Choices) -> tuple[list[Risk], list[str]]:
    """The rows that `RiskChoices` pick, and words for each filter beside `show`."""
    risks, words = register.risks, []
    if choices.keys() & {"first", "last"}:
        first, last = choices.get("first", 1), choices.get("last", len(register.by_rpn))
        risks = register.by_rpn[first - 1 : last]
        words.append(f"places {span(first, last)} by RPN")
    for name, title in (("s", "severity"), ("o", "occurrence")):
        if name in choices:
            cells = [cell for line in risk_matrix(register) for cell in line if getattr(cell, name) == choices[name]]
            inside = {risk.id for cell in cells for risk in cell.risks}
            risks = [risk for risk in risks if risk.id in inside]
            words.append(f"{title} {getattr(cells[0], title) if cells else choices[name]}")
    return list(filter(SELECTIONS[choices["show"]][1], risks)), words
