"""Opening, following and closing rating rounds."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST, require_safe

from analyses.access import EDITORS, object_for, project_for
from analyses.text import NAME_LENGTH
from analyses.web.forms import errors_as_messages, errors_into, form_page, posted
from analyses.web.pagination import page_of
from analyses.web.queries import id_in
from experts.models import Round
from experts.progress import progress_in, tasks_of, with_size
from experts.seats import everyone_seated, seat_of
from experts.services.rounds import close_round, open_round
from experts.visibility import FEWEST_FOR_SPREAD, own_ratings


class RoundForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH, required=False, help_text="Optional. Rounds are numbered anyway.")
    shows_previous = forms.BooleanField(
        required=False,
        label="Show the previous spread",
        help_text=f"Experts see the last ratings without names, wherever at least {FEWEST_FOR_SPREAD} were given.",
    )
    # One field for all the ids, because a form holds at most 1,000 fields.
    failure_modes = forms.CharField(required=False, widget=forms.HiddenInput)

    def clean_failure_modes(self) -> list[int] | None:
        given = self.cleaned_data["failure_modes"]
        return [id_in(text) for text in given.split(",")] if given else None


@require_safe
def rounds(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    context = {
        "project": project,
        "page": page_of(request, with_size(project.rounds.all())),
        "seat": seat_of(project, request.user),
    }
    return render(request, "panel/rounds.html", context)


@form_page
def new_round(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    form = RoundForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            round = open_round(project, request.user, **form.cleaned_data)
            messages.success(request, f"{round} is open. The panel finds it under “My ratings”.")
            return redirect(round)
    if not project.rounds.exclude(closed_at=None).exists():
        del form.fields["shows_previous"]
    keys, chosen = set(project.factors.values_list("key", flat=True)), getattr(form, "cleaned_data", {})
    ticked = set(chosen.get("failure_modes") or ())
    rows = [
        row | {"unrated": not keys <= row["ratings"].keys(), "ticked": not ticked or row["id"] in ticked}
        for row in project.failure_modes.live().values("id", "code", "name", "item", "ratings")
    ]
    raters = [expert for expert, on_panel in everyone_seated(project) if on_panel and expert.user_id]
    return render(request, "panel/new_round.html", {"project": project, "form": form, "rows": rows, "raters": raters})


@require_safe
def one_round(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id)
    progress = progress_in(round)
    context = {
        "project": round.project,
        "round": round,
        "size": round.failure_modes.filter(deleted_at=None).count(),
        "progress": progress,
        "unfinished": sum(not one.finished for one in progress),
        "seat": seat_of(round.project, request.user),
    }
    if not round.is_open:
        factors = list(round.project.factors.all())
        context |= {"factors": factors, "page": page_of(request, own_ratings(round, request.user, factors))}
    return render(request, "panel/round.html", context)


@require_POST
def close(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id, EDITORS)
    with errors_as_messages(request):
        close_round(round, request.user)
        messages.success(request, f"{round} is closed.")
    return redirect("meeting", round.pk)


@require_safe
def my_ratings(request: HttpRequest) -> HttpResponse:
    return render(request, "panel/my_ratings.html", {"tasks": tasks_of(request.user)})


urlpatterns = [
    path("projects/<int:project_id>/rounds/", rounds, name="rounds"),
    path("projects/<int:project_id>/rounds/new/", new_round, name="new-round"),
    path("rounds/<int:round_id>/", one_round, name="round"),
    path("rounds/<int:round_id>/close/", close, name="close-round"),
    path("my-ratings/", my_ratings, name="my-ratings"),
]
