"""The page on which an expert rates, and the record of what each expert said of one failure mode."""

from itertools import groupby
from operator import attrgetter
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_safe

from analyses.access import EDITORS, object_for
from analyses.builtin_scales import builtin_scale
from analyses.models import Factor, FailureMode
from analyses.models.failure_modes import TEXT_COLUMNS
from analyses.scales import Level, crisp_of
from experts.authentication import signed_in
from experts.models import Round
from experts.seats import require_seat
from experts.services.ratings import REASON_LENGTH
from experts.visibility import by_factor, previous_spread, readable

# Each is put so that “very high” means more risk.
QUESTIONS = {
    "S": "How bad is the effect?",
    "O": "How often does the cause arise?",
    "D": "How easily would it slip past the controls?",
}


@require_safe
def rate(request: HttpRequest, round_id: int) -> HttpResponse:
    round = object_for(Round.objects.all(), request.user, round_id)
    if not round.is_open:
        return redirect(round)
    require_seat(round.project, request.user)
    factors = list(round.project.factors.all())
    keys = {factor.pk: factor.key for factor in factors}
    # The worksheet's own ratings stay off this page: they would anchor the expert.
    rows = list(round.failure_modes.filter(deleted_at=None).values("id", "code", *TEXT_COLUMNS))
    data = {
        "round": {"id": round.pk, "name": str(round), "url": reverse("api:ratings", args=[round.pk])},
        "factors": [_described(factor) for factor in factors],
        "rows": rows,
        "given": [
            {
                "row": given.failure_mode_id,
                "factor": keys[given.factor_id],
                "value": given.value,
                "reason": given.reason,
            }
            for given in round.ratings.filter(expert__user=signed_in(request))
        ],
        "previous": previous_spread(round, [row["id"] for row in rows]),
        "reasonLength": REASON_LENGTH,
    }
    return render(request, "panel/rate.html", {"project": round.project, "round": round, "data": data})


def _described(factor: Factor) -> dict[str, Any]:
    scale = factor.scale
    terms = builtin_scale("terms", factor.key).levels if scale.kind == "ten" else scale.terms
    direction = "Lower" if factor.lower_is_riskier else "Higher"
    return {
        "key": factor.key,
        "name": factor.name,
        "question": QUESTIONS.get(factor.key, f"{direction} means more risk."),
        "minimum": scale.minimum,
        "maximum": scale.maximum,
        "numbers": [_choice(level) for level in scale.levels if not level.is_term],
        "words": [_choice(level) for level in terms] if scale.levels else [],
    }


def _choice(level: Level) -> dict[str, Any]:
    return {"value": level.value, "label": level.label, "criteria": level.criteria, "crisp": crisp_of(level.triangle)}


@require_safe
def opinions(request: HttpRequest, failure_mode_id: int) -> HttpResponse:
    row = object_for(FailureMode.objects.live(), request.user, failure_mode_id, EDITORS)
    factors = list(row.project.factors.all())
    given = readable(row.expert_ratings.exclude(round__closed_at=None), row.project, request.user)
    ordered = given.select_related("round", "expert").order_by("-round__closed_at", "-round_id", "expert_id")
    agreements = list(row.agreements.select_related("factor", "user"))
    rounds = [
        {
            "round": round,
            "experts": [(expert, by_factor(own, factors)) for expert, own in groupby(ratings, attrgetter("expert"))],
            "agreements": [agreement for agreement in agreements if agreement.round_id == round.pk],
        }
        for round, ratings in groupby(ordered, attrgetter("round"))
    ]
    context = {"project": row.project, "row": row, "factors": factors, "rounds": rounds}
    return render(request, "panel/opinions.html", context)


urlpatterns = [
    path("rounds/<int:round_id>/rate/", rate, name="rate"),
    path("failure-modes/<int:failure_mode_id>/opinions/", opinions, name="opinions"),
]
