from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import EDITORS
from analyses.web.api import RatingField
from analyses.web.queries import checked_query
from experts.api.ratings import ExpertRatingSerializer
from experts.api.rounds import RoundView
from experts.visibility import readable
from methods.meetings.agenda import Agenda, MeetingChoices
from methods.meetings.agreement import panel_agreement
from methods.meetings.importance import verdicts
from methods.services.meetings import accept_undisputed

Serializer = serializers.Serializer[Any]


class AgendaChoices(MeetingChoices):
    show = serializers.ChoiceField(["disputed", "undisputed"], default="disputed")


class AcceptUndisputedSerializer(MeetingChoices):
    whole = serializers.BooleanField(default=False, help_text="Round each mean to a whole step.")


class AcceptedSerializer(Serializer):
    accepted = serializers.IntegerField()


class StakesSerializer(Serializer):
    priorities = serializers.ListField(
        child=serializers.CharField(), allow_null=True, help_text="At the mildest and at the riskiest opinion."
    )
    ranks = serializers.ListField(child=serializers.IntegerField(), help_text="Likewise.")
    changes_top = serializers.BooleanField()


class AgendaCellSerializer(Serializer):
    failure_mode = serializers.IntegerField(source="row.pk")
    code = serializers.CharField(source="row.code")
    factor = serializers.CharField(source="factor.key")
    aggregate = RatingField()
    consequence = serializers.CharField()
    stakes = StakesSerializer(allow_null=True)
    together = serializers.BooleanField(
        source="disagreement.together", default=False, help_text="The stakes are those of all the row's disputes."
    )
    ratings = ExpertRatingSerializer(many=True)


class ConcordanceSerializer(Serializer):
    w = serializers.FloatField(help_text="Kendall's W, corrected for ties.")
    p = serializers.FloatField()
    experts = serializers.IntegerField()
    rows = serializers.IntegerField()


class FactorAgreementSerializer(Serializer):
    factor = serializers.CharField(source="factor.key")
    concordance = ConcordanceSerializer(allow_null=True)
    verdict = serializers.CharField()


class LeaningSerializer(Serializer):
    expert = serializers.CharField()
    offset = serializers.FloatField(source="leaning.offset", help_text="Mean steps above the panel's median.")
    tendency = serializers.ChoiceField(["high", "low"], allow_blank=True, help_text="Empty unless it is consistent.")


class MeetingSerializer(Serializer):
    method = serializers.CharField()
    top = serializers.IntegerField()
    disputed = serializers.IntegerField()
    undisputed = serializers.IntegerField()
    agreed = serializers.IntegerField()
    unrated = serializers.IntegerField()
    agreement = FactorAgreementSerializer(many=True)
    leanings = LeaningSerializer(many=True)


class ConsistencySerializer(Serializer):
    ratio = serializers.FloatField()
    acceptable = serializers.BooleanField()
    weights = serializers.DictField(child=serializers.FloatField())


class JudgmentVerdictSerializer(Serializer):
    expert = serializers.CharField()
    consistency = ConsistencySerializer(allow_null=True, help_text="Null until every pair is compared.")
    misfit = serializers.ListField(child=serializers.CharField(), allow_null=True, help_text="The pair to look at.")
    advice = serializers.CharField()


class Meeting(RoundView):
    serializer_class = MeetingSerializer
    read_roles = EDITORS

    @extend_schema(parameters=[MeetingChoices])
    def get(self, request: Request, round_id: int) -> Response:
        """How many ratings of a closed round are left to discuss, and how well the panel agrees."""
        agenda = Agenda(self.object, **checked_query(request, MeetingChoices))
        counts = {name: len(getattr(agenda, name)) for name in ("disputed", "undisputed", "agreed")}
        figures = dict(zip(("agreement", "leanings"), panel_agreement(agenda), strict=True))
        return self.reply(
            {"method": agenda.method.key, "top": agenda.top, "unrated": agenda.unrated} | counts | figures
        )


class AgendaCells(RoundView):
    serializer_class = AgendaCellSerializer
    read_roles = EDITORS

    @extend_schema(parameters=[AgendaChoices], responses=AgendaCellSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        """The ratings of a closed round that are not agreed yet, most consequential first."""
        choices = checked_query(request, AgendaChoices)
        show = choices.pop("show")
        return self.reply_page(getattr(Agenda(self.object, **choices), show))


class AcceptUndisputed(RoundView):
    serializer_class = AcceptedSerializer

    @extend_schema(request=AcceptUndisputedSerializer)
    def post(self, request: Request, round_id: int) -> Response:
        """Writes the aggregate of every undisputed rating into the worksheet."""
        choices = self.validated(AcceptUndisputedSerializer)
        return self.reply({"accepted": accept_undisputed(self.object, request.user, **choices)})


class JudgmentConsistency(RoundView):
    serializer_class = JudgmentVerdictSerializer

    @extend_schema(responses=JudgmentVerdictSerializer(many=True))
    def get(self, request: Request, round_id: int) -> Response:
        """For each expert whose pairwise judgments you may read: how well they fit together."""
        project = self.object.project
        given = readable(self.object.judgments.all(), project, request.user)
        return self.reply_page(verdicts(given, list(project.factors.all())))


urlpatterns = [
    path("rounds/<int:round_id>/meeting/", Meeting.as_view(), name="meeting"),
    path("rounds/<int:round_id>/agenda/", AgendaCells.as_view(), name="agenda"),
    path("rounds/<int:round_id>/accept-undisputed/", AcceptUndisputed.as_view(), name="accept-undisputed"),
    path("rounds/<int:round_id>/consistency/", JudgmentConsistency.as_view(), name="consistency"),
]
