"""The meeting after a round."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, object_for
from analyses.web.forms import errors_as_messages, require_valid
from analyses.web.pagination import page_of
from analyses.web.queries import MAX_ID
from analyses.wording import named
from experts.models import Round
from experts.services.agreements import agree
from methods.dashboards.choices import page_choices
from methods.engines import METHODS, why_not
from methods.engines.disagreement import METHOD_KEYS
from methods.meetings.agenda import Agenda, Cell, MeetingChoices
from methods.meetings.agreement import panel_agreement
from methods.meetings.importance import verdicts
from methods.services.meetings import accept_undisputed

CELLS_A_PAGE = 20


class AgreementForm(forms.Form):
    failure_mode = forms.IntegerField(min_value=0, max_value=MAX_ID)
    factor = forms.CharField()
    value = forms.CharField(label="Agreed rating")
    reason = forms.CharField()


@require_safe
def meeting(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id, EDITORS)
    with errors_as_messages(request):
        agenda = Agenda(round, **page_choices(request, MeetingChoices))
        return render(request, "meeting/meeting.html", _context(request, agenda))
    return redirect(round)


def _context(request: HttpRequest, agenda: Agenda) -> dict[str, Any]:
    round, lists = agenda.round, {"disputed": agenda.disputed, "undisputed": agenda.undisputed}
    show = request.GET.get("show") if request.GET.get("show") in (*lists, "agreed") else "disputed"
    entries = [(cell, None) for cell in lists[show]] if show in lists else agenda.agreed
    page = page_of(request, entries, CELLS_A_PAGE)
    by_factor, by_expert = panel_agreement(agenda)
    return {
        "project": round.project,
        "round": round,
        "agenda": agenda,
        "show": show,
        "page": page,
        "cards": [{"cell": cell, "agreement": agreement, "steps": _steps(cell)} for cell, agreement in page],
        "replaced": sum(cell.in_worksheet is not None for cell in agenda.undisputed),
        "disputed_rows": ",".join({str(cell.row.pk): None for cell in agenda.disputed}),
        "methods": [METHODS[key] for key in METHOD_KEYS if not why_not(agenda.snapshot, key)],
        "by_factor": by_factor,
        "by_expert": by_expert,
        "verdicts": verdicts(round.judgments.all(), list(agenda.factors.values())),
        "later": round.project.rounds.filter(closed_at__gt=round.closed_at).first(),
    }


def _steps(cell: Cell) -> list[dict[str, Any]]:
    """The scale's levels, each with the number of opinions that lie nearest to it."""
    scale = cell.factor.scale
    steps: list[dict[str, Any]] = [{"level": level, "votes": 0} for level in scale.levels]
    for crisp in (rating.crisp for rating in cell.ratings if steps):
        if crisp is not None:
            min(reversed(steps), key=lambda step: abs(scale.crisp(step["level"].value) - crisp))["votes"] += 1
    return steps


@require_POST
def record(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id, EDITORS)
    with errors_as_messages(request):
        cell = require_valid(AgreementForm(request.POST))
        [agreed] = agree(round, request.user, [cell], cell["reason"])
        messages.success(
            request, f"{named(agreed.failure_mode.code)}: {agreed.factor.name} is agreed at {agreed.words}."
        )
    return _back_to_meeting(request, round)


@require_POST
def accept(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id, EDITORS)
    with errors_as_messages(request):
        choices = page_choices(request, MeetingChoices)
        count = accept_undisputed(round, request.user, whole="whole" in request.POST, **choices)
        messages.success(request, f"Undisputed ratings accepted into the worksheet: {count:,}.")
    return _back_to_meeting(request, round)


def _back_to_meeting(request: HttpRequest, round: Round) -> HttpResponse:
    return redirect(reverse("meeting", args=[round.pk], query=request.GET))


urlpatterns = [
    path("rounds/<int:round_id>/meeting/", meeting, name="meeting"),
    path("rounds/<int:round_id>/meeting/agree/", record, name="agree"),
    path("rounds/<int:round_id>/meeting/accept/", accept, name="accept-undisputed"),
]
