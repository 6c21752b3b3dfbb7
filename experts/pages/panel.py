"""Who sits on the panel, and with what weight."""

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analyses.access import EDITORS, object_for, project_for
from analyses.models import Project, Role
from analyses.web.forms import errors_as_messages, form_page, require_valid
from experts.models import Expert
from experts.seats import everyone_seated
from experts.services.panel import MAX_WEIGHT, add_expert, update_expert


class NewSeatForm(forms.Form):
    username = forms.CharField(max_length=150)


class SeatForm(forms.Form):
    """One line of the table. It carries the weight as shown, so an untouched line undoes nobody's change."""

    username = forms.CharField(max_length=150, required=False)
    weight = forms.FloatField(min_value=0, max_value=MAX_WEIGHT, required=False, show_hidden_initial=True)


@form_page
def panel(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    if request.method == "POST":
        with errors_as_messages(request):
            if "save" in request.POST:
                _save_seats(request, project)
            else:
                expert = add_expert(project, request.user, **require_valid(NewSeatForm(request.POST)))
                messages.success(request, f"{expert} is on the panel, with the weight {expert.weight:g}.")
        return redirect("panel", project.pk)
    seats, members = everyone_seated(project), list(project.members.select_related("user"))
    seated = {expert.user_id for expert, on_panel in seats if on_panel}
    facilitators = [member.user for member in members if member.role in EDITORS]
    context = {
        "project": project,
        "seats": [(expert, _prefix(expert), on_panel, expert.user in facilitators) for expert, on_panel in seats],
        "unseated": [person for person in facilitators if person.pk not in seated],
        "accounts": [member.user for member in members if member.role != Role.VIEWER],
        "max_weight": MAX_WEIGHT,
    }
    return render(request, "panel/panel.html", context)


def _prefix(expert: Expert) -> str:
    """A member's seat may not be stored yet, so it goes by the account."""
    return f"user{expert.user_id}" if expert.user_id else f"seat{expert.pk}"


@transaction.atomic
def _save_seats(request: HttpRequest, project: Project) -> None:
    saved = []
    for expert, _ in everyone_seated(project):
        form = SeatForm(request.POST, prefix=_prefix(expert))
        form.fields["weight"].label = f"Weight of {expert}"
        if not form.has_changed():
            continue
        given = require_valid(form)
        changes = {name: given[name] for name in form.changed_data}
        if expert.user and not expert.pk:
            stored = add_expert(project, request.user, expert.user.username, weight=given["weight"])
        else:
            stored = update_expert(expert, request.user, **changes)
        saved.append(f"{stored} with the weight {stored.weight:g}")
    messages.success(request, f"Saved: {', '.join(saved)}." if saved else "Nothing was changed.")


@require_POST
def leave(request: HttpRequest, expert_id: int) -> HttpResponse:
    expert = object_for(Expert.objects.all(), request.user, expert_id, EDITORS)
    with errors_as_messages(request):
        update_expert(expert, request.user, retired=True)
        messages.success(request, f"{expert} has left the panel. Ratings already given still count.")
    return redirect("panel", expert.project_id)


urlpatterns = [
    path("projects/<int:project_id>/panel/", panel, name="panel"),
    path("experts/<int:expert_id>/", leave, name="leave-panel"),
]
