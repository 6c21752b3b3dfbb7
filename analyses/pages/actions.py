"""Lists of actions, and adding and deleting one. An action's own page shows scores, so it is in `methods`."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, object_for, project_for
from analyses.models import Action, FailureMode
from analyses.models.actions import ActionQuerySet
from analyses.selectors.actions import FILTERS, actions_assigned_to, actions_of, narrowed
from analyses.services.actions import EVERY_FIELD, create_action, delete_action
from analyses.web.action_form import ActionForm
from analyses.web.forms import errors_as_messages, form_page, posted
from analyses.web.pagination import page_of
from analyses.web.queries import id_in


def _listing(request: HttpRequest, actions: ActionQuerySet, default: str = "unfinished") -> dict[str, Any]:
    chosen = request.GET.get("filter", "")
    chosen = chosen if chosen in FILTERS else default
    counts = {name: narrowed(actions, name).count() for name in FILTERS}
    page = page_of(request, narrowed(actions, chosen).select_related("failure_mode__project"))
    return {"page": page, "chosen": chosen, "filters": FILTERS, "counts": counts}


@require_safe
def project_actions(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    actions, row = actions_of(project), None
    if wanted := request.GET.get("failure_mode"):
        row = get_object_or_404(project.failure_modes.live(), pk=id_in(wanted))
        actions = actions.filter(failure_mode=row)
    listing = _listing(request, actions, "all" if row else "unfinished")
    return render(request, "actions/actions.html", {"project": project, "row": row, **listing})


@require_safe
def my_actions(request: HttpRequest) -> HttpResponse:
    return render(request, "actions/mine.html", _listing(request, actions_assigned_to(request.user)))


@require_safe
def choose_row(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    rows, words = project.failure_modes.live(), request.GET.get("q", "").strip()[:200]
    found = rows.filter(name__icontains=words) | rows.filter(code__iexact=words)
    return render(request, "actions/choose_row.html", {"project": project, "page": page_of(request, found, 50)})


@form_page
def new_action(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id, EDITORS)
    form = ActionForm(posted(request), Action(failure_mode=row), EVERY_FIELD)
    if form.is_valid():
        with form.saving():
            action = create_action(row, request.user, form.values())
            messages.success(request, "The action is added.")
            return redirect(action)
    return render(request, "actions/new.html", {"project": row.project, "row": row, "form": form})


@require_POST
def delete(request: HttpRequest, action_id: int) -> HttpResponse:
    action = object_for(Action.objects.live(), request.user, action_id, EDITORS, via="failure_mode__project")
    with errors_as_messages(request):
        delete_action(action, request.user)
        messages.success(request, "The action is deleted.")
    return redirect("actions", action.failure_mode.project_id)


urlpatterns = [
    path("my-actions/", my_actions, name="my-actions"),
    path("projects/<int:project_id>/actions/", project_actions, name="actions"),
    path("projects/<int:project_id>/actions/new/", choose_row, name="choose-action-row"),
    path("failure-modes/<int:failure_mode_id>/actions/new/", new_action, name="new-action"),
    path("actions/<int:action_id>/delete/", delete, name="delete-action"),
]
