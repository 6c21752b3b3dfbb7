from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.access import project_for
from methods.dashboards.choices import MethodChoice, page_choices, page_register
from methods.dashboards.overview import finished_runs
from methods.engines import METHODS
from methods.reports.document import MOST_PDF_ROWS

RUN_CHOICES = 50


@require_safe
def reports(request: HttpRequest, project_id: int) -> HttpResponse:
    project = project_for(request.user, project_id)
    register = page_register(request, project, page_choices(request, MethodChoice))
    context = {
        "project": project,
        "register": register,
        "methods": register.assessment.quick_methods(),
        "runs": [(run, METHODS[run.method].title) for run in finished_runs(project).defer("result")[:RUN_CHOICES]],
        "pdf_rows": MOST_PDF_ROWS,
    }
    return render(request, "dashboards/reports.html", context)


urlpatterns = [path("projects/<int:project_id>/reports/", reports, name="reports")]
