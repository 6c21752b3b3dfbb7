"""An action, with what its re-rating does to the risk."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analyses.access import EDITORS, object_for
from analyses.errors import StaleVersion
from analyses.models import Action
from analyses.services.actions import fields_open_to, require_fields, update_action
from analyses.web.action_form import ActionForm
from analyses.web.forms import errors_as_messages, form_page, posted
from analyses.web.queries import id_in
from methods.services.re_ratings import apply_to_worksheet
from methods.worksheet_scores import effect_of, ratings_now

VIA = "failure_mode__project"


@form_page
def action_page(request: HttpRequest, action_id: int) -> HttpResponse:
    action = object_for(Action.objects.live(), request.user, action_id, via=VIA)
    if request.method == "POST":
        require_fields(action, request.user)
    open_fields = fields_open_to(action, request.user)
    form = ActionForm(posted(request), action, open_fields)
    if form.is_valid():
        with form.saving():
            update_action(action, request.user, form.values(), action.version)
            messages.success(request, "The action is saved.")
            return redirect(action)
    row = action.failure_mode
    context = {"project": row.project, "row": row, "action": action, "form": form, "may_change": bool(open_fields)}
    return render(request, "actions/action.html", context | _risk(action))


def _risk(action: Action) -> dict[str, Any]:
    row = action.failure_mode
    factors = list(row.project.factors.all())
    before = action.ratings_before if action.applied_at else ratings_now(row)
    after = before | {
        f.key: f.scale.crisp(action.ratings_after[f.key]) for f in factors if f.key in action.ratings_after
    }
    was, will_be = effect_of(row, before, after)
    return {"factors": factors, "before": before, "after": after, "was": was, "will_be": will_be}


@require_POST
def apply(request: HttpRequest, action_id: int) -> HttpResponse:
    action = object_for(Action.objects.live(), request.user, action_id, EDITORS, via=VIA)
    versions = (id_in(request.POST.get(name, "")) for name in ("version", "row_version"))
    with errors_as_messages(request):
        try:
            apply_to_worksheet(action, request.user, *versions)
            messages.success(request, f"{action.failure_mode.code} now has the new ratings.")
        except StaleVersion:
            messages.error(request, "Nothing was applied: the action or its row has just changed. Check the figures.")
    return redirect(action)


urlpatterns = [
    path("actions/<int:action_id>/", action_page, name="action"),
    path("actions/<int:action_id>/apply/", apply, name="apply-action"),
]
