from typing import Any

from django.core.exceptions import ValidationError
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.web.queries import checked_query
from methods.snapshots import project_snapshot
from methods.studies.comparison import Comparison
from methods.studies.entries import choose
from methods.studies.queries import ComparisonQuery
from methods.studies.schemas import (
    PAGING,
    NamedRowSerializer,
    StudyView,
    by_factor,
    matrix,
    numbers,
    page_of_rows,
    texts,
    whole_numbers,
)


class ComparedRowSerializer(NamedRowSerializer):
    ranks = whole_numbers("Among the compared rows, in the order of `methods`.")
    mean_rank = serializers.FloatField(help_text="Tied rows count at the middle of the places that they share.")
    spread = serializers.IntegerField(help_text="The worst rank less the best.")
    votes = serializers.IntegerField(help_text="How many rankings put it in the top.")
    agreed = serializers.BooleanField()
    disputed = serializers.BooleanField()


class RandomSrdSerializer(serializers.Serializer[Any]):
    p5 = serializers.FloatField()
    p50 = serializers.FloatField()
    p95 = serializers.FloatField()
    share_as_close = serializers.FloatField(help_text="The share of shuffles whose SRD is as small as the real one.")
    shuffles = serializers.IntegerField()
    exact = serializers.BooleanField(help_text="Whether every permutation was tried.")


class TiesSerializer(serializers.Serializer[Any]):
    distinct = serializers.IntegerField(help_text="Different ranks.")
    tied_rows = serializers.IntegerField(help_text="Rows that share their rank.")
    largest = serializers.IntegerField(help_text="The most rows on one rank.")


class DominanceRowSerializer(NamedRowSerializer):
    ratings = by_factor()
    rank = serializers.IntegerField()


class DominanceExampleSerializer(serializers.Serializer[Any]):
    riskier = DominanceRowSerializer()
    milder = DominanceRowSerializer()


class DominanceSerializer(serializers.Serializer[Any]):
    pairs = serializers.IntegerField(help_text="Pairs with one row as risky on every factor and riskier on one.")
    violations = serializers.IntegerField(help_text="Those in which the riskier row ranks lower.")
    examples = DominanceExampleSerializer(many=True)


class ComparisonSerializer(serializers.Serializer[Any]):
    methods = texts("The methods as asked for, then `run:ID` for each run. Every list and matrix has this order.")
    titles = texts()
    compared = serializers.IntegerField(help_text="The rows that every ranking has. The statistics cover these.")
    top = serializers.IntegerField()
    agreed = texts("The codes that every ranking puts in the top.")
    disputed = texts("The codes that only some do.")
    spearman = matrix("Null where a ranking ties every row.", allow_null=True)
    kendall = matrix("Tau-b. Null where a ranking ties every row.", allow_null=True)
    top_overlap = matrix("The rows in both tops, over the size of the larger.", allow_null=True)
    srd = numbers("The sum of ranking differences from the mean ranks, from 0 to 1.", allow_null=True)
    srd_random = serializers.ListField(
        child=RandomSrdSerializer(allow_null=True), help_text="The SRD of each ranking's ranks when shuffled."
    )
    ties = TiesSerializer(many=True)
    dominance = DominanceSerializer(many=True)
    left_out = texts("The codes that some ranking lacks.")
    left_out_of_top = texts("Those of them that are in the top of a ranking that has them.")
    warnings = texts()
    rows = page_of_rows("ComparedRows", ComparedRowSerializer)


class CompareRankings(StudyView):
    serializer_class = ComparisonSerializer

    @extend_schema(parameters=[ComparisonQuery, *PAGING])
    def get(self, request: Request, project_id: int) -> Response:
        """Whether methods and stored runs agree. One that is named and cannot be had gets 400, with the reason."""
        choices, snapshot = checked_query(request, ComparisonQuery), project_snapshot(self.project)
        choice = choose(self.project, snapshot, choices["methods"], choices["runs"])
        if choice.refused and (choices["methods"] or choices["runs"] or not choice.entries):
            raise ValidationError(choice.refused)
        comparison = Comparison(choice.entries, snapshot, choices["top"])
        rows = self.page(comparison.listed(choices["show"], choices["order"]), comparison.rows)
        figures = comparison.figures
        return self.reply(figures | {"rows": rows, "warnings": choice.reasons + figures["warnings"]})


urlpatterns = [path("projects/<int:project_id>/comparison/", CompareRankings.as_view(), name="comparison")]
