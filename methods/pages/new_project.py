from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path

from analyses.text import NAME_LENGTH
from analyses.web.forms import errors_into, form_page, posted
from methods.examples import EXAMPLES, start_project


class NewProjectForm(forms.Form):
    name = forms.CharField(max_length=NAME_LENGTH, label="Project name")
    example = forms.ChoiceField(choices=[(key, key) for key in EXAMPLES], required=False, widget=forms.HiddenInput)


@form_page
def new_project(request: HttpRequest) -> HttpResponse:
    form = NewProjectForm(posted(request))
    if form.is_valid():
        with errors_into(form):
            project = start_project(request.user, **form.cleaned_data)
            return redirect("dashboard" if form.cleaned_data["example"] else "worksheet", project.pk)
    return render(request, "projects/new.html", {"form": form, "examples": EXAMPLES})


urlpatterns = [path("projects/new/", new_project, name="new-project")]
