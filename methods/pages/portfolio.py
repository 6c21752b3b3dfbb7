from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import projects_of


@require_safe
def portfolio(request: HttpRequest) -> HttpResponse:
    return render(request, "dashboards/portfolio.html", {"projects": projects_of(request.user)})


urlpatterns = [path("", portfolio, name="home")]
