"""Single-use links that make someone a member, with a new account if they need one."""

import logging
import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import send_mail
from django.db.models import F, QuerySet
from django.template.loader import render_to_string
from django.utils import timezone

from analyses.changelog import changing
from analyses.models import Member, Project, Role
from analyses.services.members import add_member
from experts.models import Invitation, User
from experts.services.accounts import create_user
from experts.services.tokens import digest_of

DEFAULT_DAYS = 7
MAX_DAYS = 90
MAX_PENDING = 200
UNUSABLE = "This invitation has been used, has expired or was withdrawn. Ask the project's owner for a new one."
logger = logging.getLogger(__name__)


def pending() -> QuerySet[Invitation]:
    """An invitation lapses with its sender's right to invite, or a removed owner could let themselves back in."""
    return Invitation.objects.filter(
        expires_at__gt=timezone.now(),
        invited_by__is_active=True,
        project__members__user=F("invited_by"),
        project__members__role=Role.OWNER,
    ).select_related("project", "invited_by")


def invitation_with(secret: str) -> Invitation | None:
    return pending().filter(digest=digest_of(secret)).first()


def invite(
    project: Project, user: Any, role: str = Role.EXPERT, email: str = "", days: int = DEFAULT_DAYS
) -> tuple[Invitation, str]:
    """The invitation, and the secret of its link, which cannot be shown again."""
    secret = secrets.token_urlsafe(32)
    with changing(project, user) as log:
        usable = list(pending().filter(project=project).values_list("id", flat=True))
        if len(usable) >= MAX_PENDING:
            raise ValidationError({"email": f"{MAX_PENDING} invitations are waiting already. Withdraw some first."})
        project.invitations.exclude(pk__in=usable).delete()
        expires_at = timezone.now() + timedelta(days=days)
        invitation = project.invitations.create(
            role=role, email=email, digest=digest_of(secret), invited_by=user, expires_at=expires_at
        )
        log.add("invitation.created", invitation, after={"role": role}, changes_data=False)
    return invitation, secret


def send_invitation(invitation: Invitation, link: str) -> bool:
    """Whether it went out by email. If not, the link still works when passed on by other means."""
    if not (settings.EMAIL_ENABLED and invitation.email):
        return False
    subject = " ".join(f"Invitation to the FMEA “{invitation.project}”".split())
    body = render_to_string("panel/invitation_email.txt", {"invitation": invitation, "link": link})
    try:
        return bool(send_mail(subject, body, None, [invitation.email]))
    except (OSError, ValueError):
        logger.exception("%s could not be emailed", invitation)
        return False


def withdraw(invitation: Invitation, user: Any) -> None:
    with changing(invitation.project, user) as log:
        log.add("invitation.withdrawn", invitation, before={"role": invitation.role}, changes_data=False)
        invitation.delete()


def accept(secret: str, person: User | None = None, **account: Any) -> Member:
    """Joins as `person`, or as a new user made from `account`. A refusal leaves the link usable."""
    invitation = invitation_with(secret)
    if invitation is None:
        raise ValidationError({"token": UNUSABLE})
    project = invitation.project
    with changing(project, invitation.invited_by):
        if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
            raise ValidationError({"token": UNUSABLE})
        person = person or create_user(**account)
        with changing(project, person) as log:
            log.add("invitation.accepted", invitation, after={"role": invitation.role}, changes_data=False)
        return add_member(project, invitation.invited_by, person.username, invitation.role)
