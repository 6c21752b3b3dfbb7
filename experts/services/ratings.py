"""Saves what an expert answers in an open round: ratings, and judgments of the factors' importance."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError

from analyses.models import Factor
from analyses.scales import RatingError, RatingValue
from analyses.text import clean_text
from experts.importance import IMPORTANCE
from experts.models import Expert, Judgment, Rating, Round
from experts.services.panel import stored_seat
from experts.services.rounds import held_open, require_open

MAX_CELLS = 20_000
REASON_LENGTH = 2000
_CELL = ("round", "expert", "failure_mode", "factor")
_VALUE = ("term", "low", "middle", "high")


def save_ratings(round: Round, seat: Expert, cells: Sequence[Mapping[str, Any]]) -> int:
    """All or none. A `value` of None is “can't judge”; a cell that names no `reason` keeps the one it has."""
    require_open(round)
    # No scale changes while a round is open, so all of the checking can happen before the lock is taken.
    factors = {factor.key: factor for factor in round.project.factors.all()}
    rows = round.failure_modes.filter(pk__in={cell["failure_mode"] for cell in cells}, deleted_at=None)
    codes = dict(rows.order_by().values_list("id", "code"))
    latest = {
        (cell["failure_mode"], cell["factor"]): (_rating(cell, codes, factors), "reason" in cell) for cell in cells
    }
    seat = stored_seat(seat)
    for rating, _ in latest.values():
        rating.round_id, rating.expert_id = round.pk, seat.pk
    with held_open(round):
        for with_reason, fields in ((False, _VALUE), (True, (*_VALUE, "reason"))):
            batch = [rating for rating, has_reason in latest.values() if has_reason == with_reason]
            Rating.objects.bulk_create(batch, 2000, update_conflicts=True, unique_fields=_CELL, update_fields=fields)
    return len(latest)


def save_judgments(round: Round, seat: Expert, pairs: Sequence[Mapping[str, Any]]) -> int:
    """`{a, b, term}` says how much more `a` matters. It replaces the pair's judgment; a term of None withdraws it."""
    require_open(round)
    factors = {factor.key: factor for factor in round.project.factors.all()}
    latest = {}
    for pair in pairs:
        a, b = (factor_named(pair[side], factors, side) for side in "ab")
        if a == b:
            raise ValidationError({"b": "Compare two different factors."})
        latest[frozenset((a.pk, b.pk))] = a, b, pair["term"]
    seat = stored_seat(seat)
    judgments = [
        Judgment(round=round, expert=seat, a=a, b=b, term=term, **_corners(IMPORTANCE[term].triangle))
        for a, b, term in latest.values()
        if term
    ]
    with held_open(round):
        stored = round.judgments.filter(expert=seat)
        replaced = [pk for pk, *pair in stored.values_list("id", "a", "b") if frozenset(pair) in latest]
        stored.filter(pk__in=replaced).delete()
        Judgment.objects.bulk_create(judgments)
    return len(latest)


def factor_named(key: str, factors: Mapping[str, Factor], field: str = "factor") -> Factor:
    if key not in factors:
        raise ValidationError({field: f"There is no factor “{key[:20]}”. The factors are {', '.join(factors)}."})
    return factors[key]


def code_in_round(failure_mode_id: int, codes: Mapping[int, str]) -> str:
    if failure_mode_id not in codes:
        raise ValidationError({"failure_mode": f"Failure mode {failure_mode_id} is not in this round, or was deleted."})
    return codes[failure_mode_id]


def parsed(value: object, factor: Factor, code: str) -> RatingValue:
    try:
        return factor.scale.parse(value)
    except RatingError as error:
        raise ValidationError({"value": f"{code}, {factor.key}: {error}"}) from error


def _rating(cell: Mapping[str, Any], codes: Mapping[int, str], factors: Mapping[str, Factor]) -> Rating:
    code, factor = code_in_round(cell["failure_mode"], codes), factor_named(cell["factor"], factors)
    given: dict[str, Any] = {"reason": clean_text(cell.get("reason", ""), "reason", REASON_LENGTH)}
    if cell["value"] is not None:
        value = parsed(cell["value"], factor, code)
        given |= {"term": value if isinstance(value, str) else "", **_corners(factor.scale.triangle(value))}
    return Rating(failure_mode_id=cell["failure_mode"], factor_id=factor.pk, **given)


def _corners(triangle: Sequence[float]) -> dict[str, float]:
    return dict(zip(("low", "middle", "high"), triangle, strict=True))
