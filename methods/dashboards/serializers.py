"""The dashboards' figures as the API sends them."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import BooleanField, CharField, ChoiceField, DictField, FloatField, IntegerField

from analyses.models import Action, Role
from methods.dashboards.findings import findings
from methods.dashboards.overview import Overview
from methods.dashboards.risks import LEVELS

Base = serializers.Serializer[Any]
LEVEL_KEYS = ["high", "medium", "low", "other", "unrated"]
BASIS = "What makes a risk high: a High action priority, else PRISM's threshold. With `rpn`, nothing does."


def _sentences(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=CharField(), **options)


class RiskActionSerializer(Base):
    id = IntegerField()
    description = CharField(allow_blank=True)
    owner = CharField(allow_blank=True)
    due_date = serializers.DateField(allow_null=True)
    status = ChoiceField(Action.Status.choices)
    is_overdue = BooleanField()


class RiskNameSerializer(Base):
    id = IntegerField()
    code = CharField()
    name = CharField()


class RiskFiguresSerializer(Base):
    ratings = DictField(child=FloatField(), help_text="The agreed rating, else the panel's mean, by factor key.")
    level = ChoiceField(LEVEL_KEYS, help_text="`other` is rated and not high, where action priority does not apply.")
    rpn = FloatField(allow_null=True)
    priority = ChoiceField(["H", "M", "L"], allow_null=True)
    prism = FloatField(allow_null=True)
    hidden = BooleanField()
    severe = BooleanField()


class RiskSerializer(RiskNameSerializer, RiskFiguresSerializer):
    item = CharField()
    rank = IntegerField(allow_null=True)
    score = FloatField(allow_null=True)
    actions = RiskActionSerializer(many=True, help_text="Without cancelled ones.")


class TopRiskSerializer(Base):
    failure_mode = RiskSerializer(source="risk")
    reason = CharField()
    ranks = DictField(child=IntegerField(), help_text="By method, within the chosen item.")
    votes = IntegerField(help_text="How many of those methods put it in the top.")


class DashboardCountsSerializer(Base):
    """Null where the project's scales give a count no meaning. `risks/?show=` lists the rows."""

    failure_modes = IntegerField()
    high = IntegerField(allow_null=True)
    medium = IntegerField(allow_null=True)
    low = IntegerField(allow_null=True)
    hidden = IntegerField(allow_null=True)
    severe = IntegerField()
    unrated = IntegerField()
    unranked = IntegerField(help_text="Rated on S, O and D, but not on a further factor that the method needs.")
    no_action = IntegerField(allow_null=True)
    overdue_actions = IntegerField()


class DashboardSummarySerializer(Base):
    risks = _sentences()
    trust = _sentences()
    actions = _sentences()


class MatrixCellSerializer(Base):
    s = IntegerField()
    o = IntegerField()
    count = IntegerField()
    level = ChoiceField(LEVEL_KEYS, help_text="The highest among its rows.")


class ParetoBarSerializer(Base):
    first = IntegerField()
    last = IntegerField()
    rpn = FloatField()
    cumulative_share = FloatField()
    failure_mode = RiskNameSerializer(source="risk", allow_null=True, help_text="Null for a group of rows.")


class ParetoSerializer(Base):
    total_rpn = FloatField()
    vital_few = IntegerField(help_text="How many rows carry 80% of the total.")
    bars = ParetoBarSerializer(many=True)


class ItemRiskSerializer(Base):
    item = CharField()
    failure_modes = IntegerField()
    levels = DictField(child=IntegerField())
    total_rpn = FloatField()


class ActionStageSerializer(Base):
    total_rpn = FloatField()
    high = IntegerField()


class BeforeAndAfterTotalsSerializer(Base):
    count = IntegerField(help_text="The rows that an action re-rates. The totals are theirs alone.")
    before = ActionStageSerializer()
    after = ActionStageSerializer()
    planned = ActionStageSerializer()


class BeforeAndAfterSerializer(Base):
    failure_mode = RiskNameSerializer(source="risk")
    before = RiskFiguresSerializer()
    after = RiskFiguresSerializer(help_text="With the finished actions, applied or not.")
    planned = RiskFiguresSerializer(help_text="With the unfinished actions too.")


class SimulationVerdictSerializer(Base):
    run = IntegerField(source="run.pk")
    method = CharField(source="run.method")
    is_stale = BooleanField(source="run.is_stale")
    verdict = _sentences(source="sentences")


class DashboardSerializer(Base):
    data_version = IntegerField(source="register.project.data_version")
    method = CharField(source="register.method.key")
    basis = ChoiceField(list(LEVELS), source="register.assessment.basis", help_text=BASIS)
    basis_note = CharField(source="register.assessment.basis_note", allow_blank=True)
    warnings = _sentences(source="register.result.warnings")
    summary = serializers.SerializerMethodField()
    counts = DashboardCountsSerializer()
    top_risks = TopRiskSerializer(source="leaders", many=True)
    tied_beyond = IntegerField(help_text="How many more rows share the last top risk's rank.")
    matrix = serializers.SerializerMethodField(help_text="The cells that hold a row.")
    pareto = ParetoSerializer()
    items = ItemRiskSerializer(many=True)
    before_and_after = BeforeAndAfterTotalsSerializer(source="progress")
    simulation = SimulationVerdictSerializer(allow_null=True, help_text="The latest that finished.")

    @extend_schema_field(DashboardSummarySerializer)
    def get_summary(self, overview: Overview) -> Any:
        return DashboardSummarySerializer(findings(overview)).data

    @extend_schema_field(MatrixCellSerializer(many=True))
    def get_matrix(self, overview: Overview) -> Any:
        return MatrixCellSerializer([cell for line in overview.matrix for cell in line if cell.risks], many=True).data


class OpenRoundSerializer(Base):
    id = IntegerField()
    name = CharField(source="__str__")
    opened_at = serializers.DateTimeField()


class PortfolioEntrySerializer(Base):
    id = IntegerField(source="project.pk")
    name = CharField(source="project.name")
    role = ChoiceField(Role.choices, source="project.role")
    changed_at = serializers.DateTimeField(source="project.changed_at")
    failure_modes = IntegerField(source="tally.failure_modes")
    unrated = IntegerField(source="tally.unrated")
    basis = ChoiceField(list(LEVELS), source="tally.basis", allow_null=True, help_text=BASIS)
    high = IntegerField(allow_null=True)
    hidden = IntegerField(source="tally.hidden", allow_null=True)
    no_action = IntegerField(allow_null=True)
    overdue_actions = IntegerField()
    top_risk = RiskNameSerializer(source="tally.top_risk", allow_null=True)
    open_rounds = OpenRoundSerializer(many=True)


class ProfileRatingSerializer(Base):
    factor = CharField(source="factor.key")
    value = FloatField(allow_null=True)
    origin = ChoiceField(["agreed", "panel"], allow_null=True)
    experts = IntegerField(help_text="How many rated it in the last closed round that did.")


class MethodStandingSerializer(Base):
    method = CharField(source="method.key")
    rank = IntegerField(allow_null=True)
    among = IntegerField(allow_null=True)
    tied_with = IntegerField(allow_null=True)
    score = FloatField(allow_null=True)
    why_not = CharField(allow_null=True)


class ImprovedRiskSerializer(RiskFiguresSerializer):
    rank = IntegerField()
    score = FloatField()


class OneStepImprovementSerializer(Base):
    factor = CharField(source="factor.key")
    remedy = CharField()
    before = FloatField()
    after = FloatField()
    outcome = ImprovedRiskSerializer()
    is_best = BooleanField()


class FailureModeProfileSerializer(Base):
    method = CharField(source="register.method.key")
    failure_mode = RiskSerializer(source="risk")
    summary = CharField()
    advice = CharField(allow_blank=True)
    ratings = ProfileRatingSerializer(many=True)
    ranks = MethodStandingSerializer(source="standings", many=True)
    improvements = OneStepImprovementSerializer(many=True, help_text="The best first.")
