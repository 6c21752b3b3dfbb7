from typing import Any

from axes.utils import reset as lift_lockout
from django.contrib.auth.password_validation import validate_password
from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.urls import reverse
from django.utils.crypto import salted_hmac
from django.utils.encoding import force_bytes
from django.utils.http import urlsafe_base64_encode

from experts.models import User


def create_user(username: str, password: str | None = None, *, is_superuser: bool = False, **details: str) -> User:
    """With no password, the user signs in by token or sets one through `password_link`."""
    user = User(username=username, is_superuser=is_superuser, **details)
    _set_password(user, password, "password")
    with transaction.atomic():
        if User.objects.filter(username__iexact=User.normalize_username(username)).exists():
            raise ValidationError({"username": f"There is already a user named “{username}”."})
        user.full_clean()
        user.save()
    return user


def setup_key() -> str:
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:32]


def setup_path() -> str | None:
    """Where the first administrator is created. It stops working once any user exists."""
    return None if User.objects.exists() else reverse("setup", args=[setup_key()])


@transaction.atomic
def create_first_administrator(username: str, password: str, **details: str) -> User:
    if connection.vendor == "postgresql":  # SQLite's transaction already excludes other writers
        with connection.cursor() as cursor:
            cursor.execute(f"LOCK TABLE {User._meta.db_table}")
    if User.objects.exists():
        raise ValidationError("The first administrator has already been created.")
    return create_user(username, password, is_superuser=True, **details)


@transaction.atomic
def update_user(user: User, **details: Any) -> User:
    administrators = User.objects.select_for_update().filter(is_superuser=True, is_active=True)
    was_the_only_one = list(administrators) == [user]
    for field, value in details.items():
        setattr(user, field, value)
    if was_the_only_one and not (user.is_superuser and user.is_active):
        raise ValidationError({"is_superuser": "This is the only administrator. Appoint another first."})
    user.full_clean()
    user.save(update_fields=list(details))
    return user


def change_password(user: User, old_password: str, new_password: str) -> None:
    if not user.check_password(old_password):
        raise ValidationError({"old_password": "This is not your current password."})
    _set_password(user, new_password, "new_password")
    user.save(update_fields=["password"])


def password_link(user: User) -> str:
    """A path at which the user sets a password, once, within three days. It also ends a lockout."""
    lift_lockout(username=user.username)
    who = urlsafe_base64_encode(force_bytes(user.pk))
    return reverse("password_reset_confirm", args=[who, default_token_generator.make_token(user)])


def _set_password(user: User, password: str | None, field: str) -> None:
    if password is not None:
        try:
            validate_password(password, user)
        except ValidationError as error:
            raise ValidationError({field: error.messages}) from error
    user.set_password(password)
