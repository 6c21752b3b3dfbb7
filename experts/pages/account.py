"""A user's own account: name, password and API tokens."""

from django import forms
from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analyses.web.forms import errors_into, form_page, posted
from experts.authentication import signed_in
from experts.services.accounts import change_password, update_user
from experts.services.tokens import DEFAULT_DAYS, issue_token, revoke_token


class ProfileForm(forms.Form):
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    email = forms.EmailField(max_length=254, required=False, help_text="Used only to reset a forgotten password.")


class TokenForm(forms.Form):
    name = forms.CharField(max_length=100, help_text="What will use it.")
    days = forms.TypedChoiceField(
        label="Expires",
        choices=[(30, "In 30 days"), (90, "In 90 days"), (DEFAULT_DAYS, "In a year"), (0, "Never")],
        coerce=int,
        initial=DEFAULT_DAYS,
    )


@form_page
def profile(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = ProfileForm(posted(request), initial=vars(user))
    if form.is_valid():
        with errors_into(form):
            update_user(user, **form.cleaned_data)
            messages.success(request, "Your details are saved.")
            return redirect("account")
    return render(request, "accounts/account_form.html", {"form": form, "button": "Save"})


@form_page
def password(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form = PasswordChangeForm(user, posted(request))
    if form.is_valid():
        with errors_into(form):
            change_password(user, form.cleaned_data["old_password"], form.cleaned_data["new_password1"])
            update_session_auth_hash(request, user)
            messages.success(request, "Your password is changed.")
            return redirect("account")
    return render(request, "accounts/account_form.html", {"form": form, "button": "Change password"})


@form_page
def tokens(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    form, secret = TokenForm(posted(request)), None
    if form.is_valid():
        with errors_into(form):
            secret = issue_token(user, **form.cleaned_data)[1]
            form = TokenForm()
    return render(request, "accounts/tokens.html", {"form": form, "secret": secret, "tokens": user.tokens.all()})


@require_POST
def revoke(request: HttpRequest, token_id: int) -> HttpResponse:
    revoke_token(get_object_or_404(signed_in(request).tokens, pk=token_id))
    messages.success(request, "The token is revoked.")
    return redirect("tokens")


urlpatterns = [
    path("account/", profile, name="account"),
    path("account/password/", password, name="password"),
    path("account/tokens/", tokens, name="tokens"),
    path("account/tokens/<int:token_id>/revoke/", revoke, name="revoke-token"),
]
