import hashlib
import secrets
from datetime import timedelta

from django.utils import timezone

from analyses.text import clean_text
from experts.models import ApiToken, User

DEFAULT_DAYS = 365
MAX_DAYS = 3650
# Noting every use would turn each read into a write.
_USE_PRECISION = timedelta(minutes=10)


def digest_of(secret: str) -> str:
    """A fast hash is enough: the secret is 256 random bits, not a password."""
    return hashlib.sha256(secret.encode()).hexdigest()


def issue_token(user: User, name: str, days: int | None = DEFAULT_DAYS) -> tuple[ApiToken, str]:
    """The token's record, and the secret, which cannot be shown again."""
    secret = f"fmea_{secrets.token_urlsafe(32)}"
    token = ApiToken.objects.create(
        user=user,
        name=clean_text(name, "name", 100, required=True),
        prefix=secret[:10],
        digest=digest_of(secret),
        expires_at=timezone.now() + timedelta(days=days) if days else None,
    )
    return token, secret


def revoke_token(token: ApiToken) -> None:
    token.delete()


def note_use(token: ApiToken) -> None:
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at > _USE_PRECISION:
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
