"""An expert compares the factors' importance, pair by pair."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from analyses.access import object_for
from analyses.models import Factor
from analyses.web.forms import errors_into, form_page, posted
from experts.importance import IMPORTANCE, sentence
from experts.models import Round
from experts.seats import require_seat
from experts.services.ratings import save_judgments
from methods.meetings.importance import verdicts


class PairsForm(forms.Form):
    """A choice of sentences for each pair. A choice's value is `a b term`."""

    def __init__(self, factors: Sequence[Factor], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.pairs = {f"pair-{a.pk}-{b.pk}": (a, b) for a, b in combinations(factors, 2)}
        unequal = [term for term in IMPORTANCE if term != "equal"]
        for name, (a, b) in self.pairs.items():
            said = [*((a, b, term) for term in reversed(unequal)), (a, b, "equal"), *((b, a, term) for term in unequal)]
            choices = [("", "Not compared"), *((_value(*one), sentence(*one)) for one in said)]
            self.fields[name] = forms.ChoiceField(choices=choices, required=False, label=f"{a} or {b}?")

    def judgments(self) -> list[dict[str, Any]]:
        given = (self.cleaned_data[name].split() or [a.key, b.key, None] for name, (a, b) in self.pairs.items())
        return [dict(zip(("a", "b", "term"), one, strict=True)) for one in given]


def _value(a: Factor, b: Factor, term: str) -> str:
    if term == "equal":
        a, b = sorted((a, b), key=lambda factor: (factor.position, factor.pk))
    return f"{a.key} {b.key} {term}"


@form_page
def importance(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id)
    seat, factors = require_seat(round.project, request.user), list(round.project.factors.all())
    own = round.judgments.filter(expert__user=seat.user)
    form = PairsForm(factors, posted(request))
    stored = {frozenset((one.a, one.b)): _value(one.a, one.b, one.term) for one in own.select_related("a", "b")}
    form.initial = {name: stored.get(frozenset(pair), "") for name, pair in form.pairs.items()}
    if form.is_valid():
        with errors_into(form):
            save_judgments(round, seat, form.judgments())
            messages.success(request, "Your comparisons are saved.")
            return redirect("importance", round.pk)
    verdict = next(iter(verdicts(own, factors)), None)
    misfit = set(verdict.misfit or ()) if verdict else set()
    pairs = [(form[name], {a.key, b.key} == misfit) for name, (a, b) in form.pairs.items()]
    context = {"project": round.project, "round": round, "form": form, "pairs": pairs, "verdict": verdict}
    return render(request, "panel/importance.html", context)


urlpatterns = [path("rounds/<int:round_id>/importance/", importance, name="importance")]
