"""Seats on the panel, and their weights."""

from itertools import chain, count
from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404

from analyses.changelog import Log, changing
from analyses.models import Member, Project, Role
from analyses.text import NAME_LENGTH, clean_text
from experts.models import Expert, User
from experts.seats import everyone_seated, may_rate

MAX_WEIGHT = 1000


def add_expert(project: Project, user: Any, username: str = "", name: str = "", weight: float | None = None) -> Expert:
    """Seats the member `username`, or else someone without an account. A member who has a seat keeps that one."""
    with changing(project, user) as log:
        if username:
            expert = _store_seat(log, _member(project, username).user)
            return update_expert(expert, user, name=name or None, weight=weight, retired=False)
        if not name.strip():
            raise ValidationError({"name": "Choose a member, or name an expert who has no account."})
        expert = Expert(project=project, weight=_clean_weight(1 if weight is None else weight))
        expert.name = _free_name(expert, name)
        expert.save()
        log.add("expert.added", expert, after={"weight": expert.weight}, changes_data=False)
    return expert


def update_expert(
    expert: Expert,
    user: Any,
    name: str | None = None,
    weight: float | None = None,
    username: str | None = None,
    retired: bool | None = None,
) -> Expert:
    """`username` hands the seat of an expert without an account, with its ratings, to that member."""
    project = expert.project
    with changing(project, user) as log:
        expert = get_object_or_404(project.experts, pk=expert.pk)
        before = _state(expert)
        if username and username != before["username"]:
            _hand_over(expert, _member(project, username).user)
        if name is not None and name != expert.name:
            expert.name = _free_name(expert, name)
        if weight is not None:
            expert.weight = _clean_weight(weight)
        if retired and project.members.filter(user=expert.user_id, role=Role.EXPERT).exists():
            message = f"{expert} has the role expert, and so a seat. Change their role, or set their weight to 0."
            raise ValidationError({"retired": message})
        if retired is not None:
            expert.retired = retired
        expert.save()
        log.add("expert.updated", expert, before, _state(expert), changes_data=expert.weight != before["weight"])
    return expert


def stored_seat(seat: Expert) -> Expert:
    """Stores a seat from `experts.seats` that is not stored yet, in its holder's name."""
    if seat.pk or seat.user is None:
        return seat
    with changing(seat.project, seat.user) as log:
        return _store_seat(log, seat.user)


def store_waiting_seats(log: Log) -> None:
    for seat, _ in everyone_seated(log.project):
        if seat.pk is None and seat.user:
            _store_seat(log, seat.user)


def _store_seat(log: Log, person: User) -> Expert:
    experts = log.project.experts
    if seat := experts.filter(user=person).first():
        return seat
    # A namesake from an imported sheet may be someone else, so that seat is never taken over unasked.
    taken, wanted = {name.casefold() for name in experts.values_list("name", flat=True)}, str(person)[:150]
    names = chain([wanted], (f"{wanted} ({number})" for number in count(2)))
    seat = experts.create(user=person, name=next(name for name in names if name.casefold() not in taken))
    log.add("expert.added", seat, after={"username": person.username, "weight": seat.weight}, changes_data=False)
    return seat


def _hand_over(expert: Expert, person: User) -> None:
    if expert.user_id:
        raise ValidationError({"username": f"{expert} already has an account, and a seat never changes hands."})
    # Its new holder could read them. Closing first also rules out one that is being saved just now.
    if expert.project.rounds.filter(closed_at=None).exists():
        raise ValidationError({"username": "Close the open round first: an account could read this expert's ratings."})
    if own := expert.project.experts.filter(user=person).first():
        if own.ratings.exists() or own.original_ratings.exists() or own.judgments.exists():
            raise ValidationError({"username": f"{person.username} has already rated, as {own}."})
        own.delete()
    expert.user = person


def _member(project: Project, username: str) -> Member:
    members = project.members.select_related("user")
    member = members.filter(user__username=username).first() or members.filter(user__username__iexact=username).first()
    if member is None:
        raise ValidationError({"username": f"“{username}” is not a member of this project. Add or invite them first."})
    if not may_rate(member.role, has_seat=True):
        raise ValidationError({"username": f"{username} is a viewer. Give them the role expert first."})
    return member


def _free_name(expert: Expert, name: str) -> str:
    """Imports match names in any letter case, so two that differ only in case would be mixed up."""
    name = clean_text(name, "name", NAME_LENGTH, required=True).strip()
    others = expert.project.experts.exclude(pk=expert.pk).values_list("name", flat=True)
    if name.casefold() in map(str.casefold, others):
        raise ValidationError({"name": f"The panel already has an expert named “{name}”."})
    return name


def _clean_weight(weight: float) -> float:
    if not 0 <= weight <= MAX_WEIGHT:
        raise ValidationError({"weight": f"A weight is a number from 0 to {MAX_WEIGHT:,}."})
    return weight


def _state(expert: Expert) -> dict[str, Any]:
    username = expert.user.username if expert.user else ""
    return {"name": expert.name, "weight": expert.weight, "username": username, "retired": expert.retired}
