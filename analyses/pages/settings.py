"""A project's details and members."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.views.decorators.http import require_POST

from analyses.access import EDITORS, EVERYONE, OWNERS, object_for, project_for
from analyses.models import Member, Role
from analyses.services.members import add_member, change_role, remove_member
from analyses.services.projects import delete_project, update_project
from analyses.text import NAME_LENGTH
from analyses.web.forms import errors_as_messages, errors_into, form_page, posted

ROLE_HELP = {
    Role.OWNER: "Everything an editor does, and manages members, approves revisions and deletes the project.",
    Role.EDITOR: "Edits the worksheet, imports, runs rating rounds and stores rankings.",
    Role.EXPERT: "Rates failure modes in rounds, and reads the project.",
    Role.VIEWER: "Reads the project.",
}


class DetailsForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH)
    reference = forms.CharField(max_length=NAME_LENGTH, required=False, label="FMEA number")
    description = forms.CharField(required=False, widget=forms.Textarea({"rows": 3}), label="Scope")


class MemberForm(forms.Form):
    username = forms.CharField(max_length=150)
    role = forms.ChoiceField(choices=Role.choices, initial=Role.EXPERT)


@form_page
def details(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, EDITORS)
    form = DetailsForm(posted(request), initial=dict(vars(project)))
    if form.is_valid():
        with errors_into(form):
            update_project(project, request.user, **form.cleaned_data)
            messages.success(request, "The details are saved.")
            return redirect("settings", project.pk)
    return render(request, "projects/settings.html", {"project": project, "form": form})


@require_POST
def delete(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, OWNERS)
    if request.POST.get("name", "").strip() != project.name.strip():
        messages.error(request, "Nothing was deleted: type the project's name exactly to confirm.")
        return redirect("settings", project.pk)
    delete_project(project, request.user)
    messages.success(request, f"“{project.name}” is deleted.")
    return redirect("home")


@form_page
def members(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id, OWNERS if request.method == "POST" else EVERYONE)
    form = MemberForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            member = add_member(project, request.user, **form.cleaned_data)
            messages.success(request, f"{member} is now a member.")
            return redirect("members", project.pk)
    context = {"project": project, "form": form, "members": project.members.select_related("user"), "roles": ROLE_HELP}
    return render(request, "projects/members.html", context)


@require_POST
def member(request: HttpRequest, member_id: int) -> HttpResponse:
    found = object_for(Member.objects.select_related("user"), request.user, member_id, OWNERS)
    with errors_as_messages(request):
        if "remove" in request.POST:
            remove_member(found, request.user)
            messages.success(request, f"{found} is no longer a member.")
            if found.user == request.user:
                return redirect("home")
        else:
            role = change_role(found, request.user, request.POST.get("role", "")).role
            messages.success(request, f"{found} now has the role {role}.")
    return redirect("members", found.project_id)


urlpatterns = [
    path("projects/<int:project_id>/settings/", details, name="settings"),
    path("projects/<int:project_id>/delete/", delete, name="delete-project"),
    path("projects/<int:project_id>/members/", members, name="members"),
    path("members/<int:member_id>/", member, name="member"),
]
