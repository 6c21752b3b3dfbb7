from typing import Any

from django.contrib.auth import get_user_model
from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404

from analyses.changelog import changing
from analyses.models import Member, Project, Role


def add_member(project: Project, user: Any, username: str, role: str) -> Member:
    accounts = get_user_model().objects.filter(is_active=True)
    person = accounts.filter(username=username).first() or accounts.filter(username__iexact=username).first()
    if person is None:
        raise ValidationError({"username": f"There is no user named “{username}”."})
    with changing(project, user) as log:
        if project.members.filter(user=person).exists():
            raise ValidationError({"username": f"{person.get_username()} is already a member."})
        member = Member.objects.create(project=project, user=person, role=_clean_role(role))
        log.add("member.added", member, after={"role": member.role}, changes_data=False)
    return member


def change_role(member: Member, user: Any, role: str) -> Member:
    with changing(member.project, user) as log:
        member = get_object_or_404(member.project.members, pk=member.pk)
        if _clean_role(role) != Role.OWNER:
            _keep_an_owner(member)
        log.add("member.updated", member, {"role": member.role}, {"role": role}, changes_data=False)
        member.role = role
        member.save(update_fields=["role"])
    return member


def remove_member(member: Member, user: Any) -> None:
    with changing(member.project, user) as log:
        _keep_an_owner(member)
        log.add("member.removed", member, before={"role": member.role}, changes_data=False)
        member.delete()


def _clean_role(role: str) -> str:
    if role not in Role.values:
        raise ValidationError({"role": f"The roles are {', '.join(Role.values)}."})
    return role


def _keep_an_owner(leaving: Member) -> None:
    others = leaving.project.members.filter(role=Role.OWNER, user__is_active=True).exclude(pk=leaving.pk)
    if leaving.role == Role.OWNER and not others.exists():
        raise ValidationError({"role": "A project needs an owner. Make someone else an owner first."})
