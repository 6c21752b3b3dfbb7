from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.text import NAME_LENGTH
from analyses.web.api import ObjectView, ProjectView
from experts.models import Expert
from experts.seats import everyone_seated
from experts.services.panel import MAX_WEIGHT, add_expert, update_expert


class NewExpertSerializer(serializers.Serializer[Any]):
    username = serializers.CharField(max_length=150, required=False, help_text="A member; leave out for no account.")
    name = serializers.CharField(max_length=NAME_LENGTH, required=False)
    weight = serializers.FloatField(min_value=0, max_value=MAX_WEIGHT, required=False)


class ExpertChangeSerializer(NewExpertSerializer):
    retired = serializers.BooleanField(required=False, help_text="Takes the seat away. Ratings already given stay.")


class ExpertSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(
        allow_null=True, help_text="Null for a new member until a round opens, they rate, or you POST their username."
    )
    name = serializers.CharField()
    username = serializers.CharField(allow_null=True)
    weight = serializers.FloatField()
    on_panel = serializers.BooleanField()

    def to_representation(self, seat: tuple[Expert, bool]) -> dict[str, Any]:
        expert, on_panel = seat
        username = expert.user.username if expert.user else None
        return {
            "id": expert.pk,
            "name": expert.name,
            "username": username,
            "weight": expert.weight,
            "on_panel": on_panel,
        }


def _seat(expert: Expert) -> tuple[Expert, bool]:
    return next(seat for seat in everyone_seated(expert.project) if seat[0].pk == expert.pk)


class Experts(ProjectView):
    serializer_class = ExpertSerializer

    @extend_schema(responses=ExpertSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(everyone_seated(self.project))

    @extend_schema(request=NewExpertSerializer, responses={201: ExpertSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        """Seats a member, or sets the weight of one who has a seat, or adds an expert without an account."""
        return self.reply(_seat(add_expert(self.project, request.user, **self.validated(NewExpertSerializer))), 201)


class OneExpert(ObjectView):
    queryset = Expert.objects.all()
    serializer_class = ExpertSerializer

    def get(self, request: Request, expert_id: int) -> Response:
        return self.reply(_seat(self.object))

    @extend_schema(request=ExpertChangeSerializer)
    def patch(self, request: Request, expert_id: int) -> Response:
        """`username` links an expert without an account to that member."""
        return self.reply(_seat(update_expert(self.object, request.user, **self.validated(ExpertChangeSerializer))))


urlpatterns = [
    path("projects/<int:project_id>/experts/", Experts.as_view(), name="experts"),
    path("experts/<int:expert_id>/", OneExpert.as_view(), name="expert"),
]
