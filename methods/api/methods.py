from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.api import ApiView
from methods.engines import METHODS


class MethodSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    rewards = serializers.CharField(help_text="What it puts first, in a sentence.")
    source = serializers.CharField()  # type: ignore[assignment]
    score_name = serializers.CharField()
    higher_is_riskier = serializers.BooleanField()
    weighted = serializers.BooleanField()
    monotone = serializers.BooleanField(help_text="A row at least as risky on every factor never ranks lower.")
    scale = serializers.CharField(help_text="`any` numbers, ratings `checked` against their scale, or `ten` for 1–10.")
    needs = serializers.ListField(child=serializers.CharField(), help_text="The factors that it cannot do without.")
    max_distinct_rows = serializers.IntegerField(allow_null=True)
    max_row_draws = serializers.IntegerField(help_text="The most draws × rows that a simulation takes.")
    parameters = serializers.DictField(help_text="The JSON Schema of a run's `params`.")


class Methods(ApiView):
    serializer_class = MethodSerializer

    @extend_schema(responses=MethodSerializer(many=True))
    def get(self, request: Request) -> Response:
        return self.reply_page([method.to_json() for method in METHODS.values()])


urlpatterns = [path("methods/", Methods.as_view(), name="methods")]
