"""Inviting someone by a link, and following one."""

from django import forms
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path, reverse
from django.views.decorators.http import require_POST

from analyses.access import OWNERS, object_for, project_for
from analyses.models import Role
from analyses.web.forms import errors_into, form_page, posted
from analyses.web.links import absolute_url
from experts.authentication import signed_in
from experts.models import Invitation
from experts.pages.sign_in import PASSWORD_BACKEND, NewAccountForm
from experts.services import invitations as service


class InvitationForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices, initial=Role.EXPERT)
    email = forms.EmailField(
        max_length=254, required=False, help_text="Optional. The link is sent there if this server can send email."
    )
    days = forms.IntegerField(min_value=1, max_value=service.MAX_DAYS, initial=service.DEFAULT_DAYS, label="Days valid")


@form_page
def invitations(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, OWNERS)
    form, issued = InvitationForm(posted(request)), {}
    if form.is_valid():
        with errors_into(form):
            invitation, secret = service.invite(project, request.user, **form.cleaned_data)
            link = absolute_url(request, reverse("join", args=[secret]))
            issued = {"invitation": invitation, "link": link, "emailed": service.send_invitation(invitation, link)}
            form = InvitationForm()
    context = {"project": project, "form": form, "pending": service.pending().filter(project=project), **issued}
    return render(request, "panel/invitations.html", context)


@require_POST
def withdraw(request: HttpRequest, invitation_id: int) -> HttpResponse:
    invitation = object_for(Invitation.objects.all(), request.user, invitation_id, OWNERS)
    service.withdraw(invitation, request.user)
    messages.success(request, "The invitation is withdrawn, and its link no longer works.")
    return redirect("invitations", invitation.project_id)


@login_not_required
@form_page
def join(request: HttpRequest, secret: str) -> HttpResponse:
    """Only a POST uses the link up, because mail scanners follow links."""
    invitation = service.invitation_with(secret)
    if invitation is None:
        return render(
            request, "error.html", {"title": "This link no longer works", "message": service.UNUSABLE}, status=404
        )
    has_account = request.user.is_authenticated
    form = forms.Form(posted(request)) if has_account else NewAccountForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            if has_account:
                member = service.accept(secret, signed_in(request))
            else:
                account = {name: form.cleaned_data[name] for name in ("username", "password")}
                member = service.accept(secret, **account)
                login(request, member.user, PASSWORD_BACKEND)
            messages.success(request, f"You have joined “{member.project}” as {member.role}.")
            return redirect("my-ratings") if member.role == Role.EXPERT else redirect(member.project)
    return render(request, "panel/join.html", {"invitation": invitation, "form": form})


urlpatterns = [
    path("projects/<int:project_id>/invitations/", invitations, name="invitations"),
    path("invitations/<int:invitation_id>/withdraw/", withdraw, name="withdraw-invitation"),
    path("join/<str:secret>/", join, name="join"),
]
