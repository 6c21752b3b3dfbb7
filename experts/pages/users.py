"""User administration."""

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analyses.web.forms import errors_into, form_page, posted
from analyses.web.links import absolute_url
from analyses.web.pagination import page_of
from experts.models import User
from experts.pages.account import ProfileForm
from experts.services.accounts import create_user, password_link, update_user


class AccountForm(ProfileForm):
    is_superuser = forms.BooleanField(
        label="Administrator", required=False, help_text="Manages accounts. Sees no project without being a member."
    )


class NewUserForm(AccountForm):
    username = forms.CharField(max_length=150)
    field_order = ["username"]


class EditUserForm(AccountForm):
    is_active = forms.BooleanField(
        label="Active", required=False, help_text="An inactive user cannot sign in, and their tokens stop working."
    )


def _require_administrator(request: HttpRequest) -> None:
    if not request.user.is_superuser:
        raise PermissionDenied("Only an administrator manages accounts.")


def _show_link(request: HttpRequest, person: User) -> HttpResponse:
    context = {"person": person, "link": absolute_url(request, password_link(person))}
    return render(request, "accounts/password_link.html", context)


@form_page
def users(request: HttpRequest) -> HttpResponse:
    _require_administrator(request)
    form = NewUserForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            return _show_link(request, create_user(**form.cleaned_data))
    context = {"form": form, "page": page_of(request, User.objects.order_by("username"))}
    return render(request, "accounts/users.html", context)


@form_page
def edit_user(request: HttpRequest, user_id: int) -> HttpResponse:
    _require_administrator(request)
    person = get_object_or_404(User, pk=user_id)
    form = EditUserForm(posted(request), initial=dict(vars(person)))
    if form.is_valid():
        with errors_into(form):
            update_user(person, **form.cleaned_data)
            messages.success(request, f"{person.username} is saved.")
            return redirect("users" if person != request.user or person.is_superuser else "home")
    return render(request, "accounts/user.html", {"form": form, "person": person})


@require_POST
def new_password_link(request: HttpRequest, user_id: int) -> HttpResponse:
    _require_administrator(request)
    return _show_link(request, get_object_or_404(User, pk=user_id))


urlpatterns = [
    path("users/", users, name="users"),
    path("users/<int:user_id>/", edit_user, name="user"),
    path("users/<int:user_id>/password-link/", new_password_link, name="password-link"),
]
