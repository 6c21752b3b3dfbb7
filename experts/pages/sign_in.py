"""Getting in: the first administrator, signing in and out, and a forgotten password."""

from typing import Any
from urllib.parse import urlsplit

from django import forms
from django.conf import settings
from django.contrib.auth import login, views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.messages.views import SuccessMessageMixin
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse_lazy
from django.utils.crypto import constant_time_compare

from analyses.web.forms import errors_into, form_page, posted
from experts.models import User
from experts.services.accounts import create_first_administrator, setup_key

PASSWORD_BACKEND = "django.contrib.auth.backends.ModelBackend"


class NewAccountForm(forms.Form):
    username = forms.CharField(max_length=150, widget=forms.TextInput({"autofocus": True, "autocomplete": "username"}))
    password = forms.CharField(
        strip=False,
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
        help_text="At least 8 characters, and not a common password.",
    )
    password_again = forms.CharField(strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"}))

    def clean_password_again(self) -> str:
        if self.cleaned_data["password_again"] != self.data.get("password"):
            raise forms.ValidationError("The two passwords differ.")
        return self.cleaned_data["password_again"]


@login_not_required
@form_page
def setup(request: HttpRequest, key: str) -> HttpResponse:
    if not constant_time_compare(key, setup_key()) or User.objects.exists():
        raise Http404
    form = NewAccountForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            user = create_first_administrator(form.cleaned_data["username"], form.cleaned_data["password"])
            login(request, user, PASSWORD_BACKEND)
            return redirect("home")
    context = {"form": form, "title": "Create the first administrator", "button": "Create and sign in"}
    return render(request, "accounts/entry_form.html", context)


class SignIn(views.LoginView):
    template_name = "accounts/sign_in.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(no_users=not User.objects.exists(), **kwargs)


class AskForReset(SuccessMessageMixin, views.PasswordResetView):
    template_name = "accounts/password_reset.html"
    email_template_name = "accounts/password_reset_email.txt"
    subject_template_name = "accounts/password_reset_subject.txt"
    success_url = reverse_lazy("sign-in")
    success_message = "If an account has that address, a link is on its way to it."

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(email_enabled=settings.EMAIL_ENABLED, **kwargs)

    def form_valid(self, form: PasswordResetForm) -> HttpResponse:
        if not settings.EMAIL_ENABLED:
            return self.form_invalid(form)
        if settings.PUBLIC_URL:
            public = urlsplit(settings.PUBLIC_URL)
            self.extra_email_context = {"protocol": public.scheme, "domain": public.netloc}
        return super().form_valid(form)


class SetPassword(SuccessMessageMixin, views.PasswordResetConfirmView):
    template_name = "accounts/password_set.html"
    success_url = reverse_lazy("sign-in")
    success_message = "Your password is set. Sign in with it."


urlpatterns = [
    path("setup/<str:key>/", setup, name="setup"),
    path("sign-in/", SignIn.as_view(), name="sign-in"),
    path("sign-out/", views.LogoutView.as_view(), name="sign-out"),
    path("password-reset/", AskForReset.as_view(), name="password-reset"),
    path("password-reset/<uidb64>/<token>/", SetPassword.as_view(), name="password_reset_confirm"),
]
