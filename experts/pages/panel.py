"""Who sits on the panel, and with what weight."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analyses.access import EDITORS, object_for, project_for
from analyses.models import Role
from analyses.web.forms import errors_as_messages, form_page, require_valid
from experts.models import Expert
from experts.seats import everyone_seated
from experts.services.panel import MAX_WEIGHT, add_expert, update_expert


class SeatForm(forms.Form):
    username = forms.CharField(max_length=150, required=False)
    weight = forms.FloatField(min_value=0, max_value=MAX_WEIGHT, required=False)


@form_page
def panel(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    if request.method == "POST":
        with errors_as_messages(request):
            expert = add_expert(project, request.user, **require_valid(SeatForm(request.POST)))
            messages.success(request, f"{expert} is on the panel, with the weight {expert.weight:g}.")
        return redirect("panel", project.pk)
    seats, members = everyone_seated(project), list(project.members.select_related("user"))
    seated = {expert.user_id for expert, on_panel in seats if on_panel}
    facilitators = [member.user for member in members if member.role in EDITORS]
    context = {
        "project": project,
        "seats": [(expert, on_panel, expert.user in facilitators) for expert, on_panel in seats],
        "unseated": [person for person in facilitators if person.pk not in seated],
        "accounts": [member.user for member in members if member.role != Role.VIEWER],
        "max_weight": MAX_WEIGHT,
    }
    return render(request, "panel/panel.html", context)


@require_POST
def seat(request: HttpRequest, expert_id: int) -> HttpResponse:
    expert = object_for(Expert.objects.all(), request.user, expert_id, EDITORS)
    with errors_as_messages(request):
        if "retire" in request.POST:
            update_expert(expert, request.user, retired=True)
            messages.success(request, f"{expert} has left the panel. Ratings already given still count.")
        else:
            update_expert(expert, request.user, **require_valid(SeatForm(request.POST)))
            messages.success(request, f"The seat of {expert} is saved.")
    return redirect("panel", expert.project_id)


urlpatterns = [
    path("projects/<int:project_id>/panel/", panel, name="panel"),
    path("experts/<int:expert_id>/", seat, name="seat"),
]
