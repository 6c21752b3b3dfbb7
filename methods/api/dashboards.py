from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.models import FailureMode
from analyses.web.api import ApiView, ObjectView, ProjectView
from analyses.web.queries import checked_query
from methods.dashboards import serializers
from methods.dashboards.choices import (
    DashboardChoices,
    ItemChoice,
    MethodChoice,
    PortfolioChoices,
    RiskChoices,
    register_for,
    selected,
)
from methods.dashboards.overview import Overview
from methods.dashboards.portfolio import chosen, portfolio
from methods.dashboards.profile import Profile
from methods.dashboards.progress import progress


class Portfolio(ApiView):
    serializer_class = serializers.PortfolioEntrySerializer

    @extend_schema(parameters=[PortfolioChoices], responses=serializer_class(many=True))
    def get(self, request: Request) -> Response:
        """Your projects with their main figures, the last changed first."""
        choices = checked_query(request, PortfolioChoices)
        return self.reply_page(chosen(portfolio(request.user), **choices))


class Dashboard(ProjectView):
    serializer_class = serializers.DashboardSerializer

    @extend_schema(parameters=[DashboardChoices])
    def get(self, request: Request, project_id: int) -> Response:
        """The dashboard's figures, from current data."""
        choices = checked_query(request, DashboardChoices)
        return self.reply(Overview(register_for(self.project, choices), choices["top"]))


class Risks(ProjectView):
    serializer_class = serializers.RiskSerializer

    @extend_schema(parameters=[RiskChoices], responses=serializer_class(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The rows behind any number on the dashboard, riskiest first."""
        choices = checked_query(request, RiskChoices)
        return self.reply_page(selected(register_for(self.project, choices), choices)[0])


class BeforeAndAfter(ProjectView):
    serializer_class = serializers.BeforeAndAfterSerializer

    @extend_schema(parameters=[ItemChoice], responses=serializer_class(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """The rows that an action re-rates, from the highest RPN before down."""
        return self.reply_page(progress(register_for(self.project, checked_query(request, ItemChoice))).rows)


class FailureModeProfile(ObjectView):
    queryset = FailureMode.objects.live()
    serializer_class = serializers.FailureModeProfileSerializer

    @extend_schema(parameters=[MethodChoice])
    def get(self, request: Request, failure_mode_id: int) -> Response:
        """Its ratings in use, its rank under each method, and what one step on each factor would gain."""
        return self.reply(Profile(register_for(self.object.project, checked_query(request, MethodChoice)), self.object))


urlpatterns = [
    path("portfolio/", Portfolio.as_view(), name="portfolio"),
    path("projects/<int:project_id>/dashboard/", Dashboard.as_view(), name="dashboard"),
    path("projects/<int:project_id>/risks/", Risks.as_view(), name="risks"),
    path("projects/<int:project_id>/before-and-after/", BeforeAndAfter.as_view(), name="before-and-after"),
    path("failure-modes/<int:failure_mode_id>/profile/", FailureModeProfile.as_view(), name="profile"),
]
