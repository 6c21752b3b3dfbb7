from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path
from django.views.decorators.http import require_safe

from analyses.web.pagination import page_of
from methods.dashboards.choices import PortfolioChoices, page_choices
from methods.dashboards.portfolio import FIGURES, ORDERS, chosen, portfolio


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    choices, entries = page_choices(request, PortfolioChoices), portfolio(request.user)
    context = {
        "choices": choices,
        "count": len(entries),
        "page": page_of(request, chosen(entries, **choices), 50),
        "totals": {key: sum(map(figure, entries)) for key, (_, figure) in FIGURES.items()},
        "titles": {key: title for key, (title, _) in FIGURES.items()},
        "orders": ORDERS,
        "neediest": next(iter(chosen(entries, show="no_action", sort="no_action")), None),
    }
    return render(request, "dashboards/portfolio.html", context)


urlpatterns = [path("", home, name="home")]
