from typing import Any

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import EDITORS
from analyses.builtin_scales import builtin_scale
from analyses.models import Factor
from analyses.scale_checks import BUILTIN_KINDS, HIGHEST, MAX_ALIASES, MAX_LEVELS, clean_scale
from analyses.scale_conversion import CHOICES, CLEAR
from analyses.services.factors import FACTOR_NAME_LENGTH, add_factor
from analyses.web.api import BoundedList, ObjectView, ProjectView, RatingField
from analyses.web.queries import checked_query
from experts.models import OriginalRating
from experts.services.factor_changes import change_factor, preview_change, remove_factor


class ScaleLevelSerializer(serializers.Serializer[Any]):
    key = serializers.CharField(help_text="A whole number, or a term's short name.")
    label = serializers.CharField(required=False, allow_blank=True)  # type: ignore[assignment]
    triangle = BoundedList(
        child=serializers.FloatField(),
        min_length=3,
        max_length=3,
        required=False,
        help_text="A term's low, peak, high.",
    )
    criteria = serializers.CharField(required=False, allow_blank=True)
    aliases = BoundedList(child=serializers.CharField(allow_blank=True), max_length=MAX_ALIASES, required=False)


class RatingScaleSerializer(serializers.Serializer[Any]):
    """Either only `kind`, for a built-in scale, or `minimum`, `maximum` and `levels`."""

    kind = serializers.ChoiceField([*BUILTIN_KINDS, "custom"], required=False)
    minimum = serializers.IntegerField(min_value=0, max_value=1, required=False)
    maximum = serializers.IntegerField(min_value=2, max_value=HIGHEST, required=False)
    levels = BoundedList(child=ScaleLevelSerializer(), max_length=MAX_LEVELS, required=False)


class FactorSerializer(serializers.Serializer[Factor]):
    id = serializers.IntegerField(read_only=True)
    key = serializers.CharField(max_length=12, help_text="`RI` is the repairability index, and needs nothing more.")
    name = serializers.CharField(max_length=FACTOR_NAME_LENGTH, required=False)
    lower_is_riskier = serializers.BooleanField(required=False)
    scale = RatingScaleSerializer(required=False, help_text="1 to 10 by default.")


class FactorPreviewSerializer(serializers.Serializer[Any]):
    lower_is_riskier = serializers.BooleanField(required=False)
    scale = RatingScaleSerializer(required=False)


class FactorRemovalSerializer(serializers.Serializer[Any]):
    stored_ratings = serializers.ChoiceField([CLEAR], required=False, help_text="Needed if the factor has ratings.")
    data_version = serializers.IntegerField(required=False, help_text="The preview's. A stale one gets 412.")


class FactorChangeSerializer(FactorPreviewSerializer, FactorRemovalSerializer):
    name = serializers.CharField(max_length=FACTOR_NAME_LENGTH, required=False)
    stored_ratings = serializers.ChoiceField(CHOICES, required=False, help_text="Needed if the preview says so.")


class FactorValueEffectSerializer(serializers.Serializer[Any]):
    value = RatingField()
    agreed = serializers.IntegerField()
    in_actions = serializers.IntegerField()
    by_experts = serializers.IntegerField()
    convert = RatingField(allow_null=True)
    keep = RatingField(allow_null=True)


class FactorEffectsSerializer(serializers.Serializer[Any]):
    needs_choice = serializers.BooleanField()
    values = FactorValueEffectSerializer(many=True)
    agreed = serializers.IntegerField()
    in_deleted_rows = serializers.IntegerField(help_text="How many of the agreed ratings are in deleted rows.")
    in_actions = serializers.IntegerField()
    by_experts = serializers.IntegerField()
    graded_rows = serializers.IntegerField(help_text="Rows with the twelve repairability grades.")
    judgments = serializers.IntegerField(help_text="Pairwise judgments, which go if the factor is removed.")
    rows_losing_panel = serializers.IntegerField(help_text="Rows whose experts' ratings `keep` would set aside.")
    data_version = serializers.IntegerField()


class OriginalRatingSerializer(serializers.ModelSerializer[OriginalRating]):
    triangle = serializers.ListField(child=serializers.FloatField())
    now = RatingField(source="current.value", allow_null=True, default=None)

    class Meta:
        model = OriginalRating
        fields = [
            "id",
            "round",
            "expert",
            "failure_mode",
            "factor",
            "scale",
            "term",
            "label",
            "triangle",
            "reason",
            "now",
        ]


def _with_scale(values: dict[str, Any], factor_key: str) -> dict[str, Any]:
    if (given := values.get("scale")) is None:
        return values
    if given.keys() == {"kind"} and given["kind"] in BUILTIN_KINDS:
        return values | {"scale": builtin_scale(given["kind"], factor_key)}
    return values | {"scale": clean_scale(given.get("minimum"), given.get("maximum"), given.get("levels", []))}


class Factors(ProjectView):
    serializer_class = FactorSerializer

    @extend_schema(responses=FactorSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(self.project.factors.all())

    @extend_schema(responses={201: FactorSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        values = self.validated(FactorSerializer)
        return self.reply(add_factor(self.project, request.user, **_with_scale(values, values["key"])), 201)


class OneFactor(ObjectView):
    queryset = Factor.objects.all()
    serializer_class = FactorSerializer

    def get(self, request: Request, factor_id: int) -> Response:
        return self.reply(self.object)

    @extend_schema(request=FactorChangeSerializer, responses={200: FactorSerializer, 412: OpenApiTypes.OBJECT})
    def patch(self, request: Request, factor_id: int) -> Response:
        """A `scale` replaces the whole scale."""
        values = _with_scale(self.validated(FactorChangeSerializer), self.object.key)
        return self.reply(change_factor(self.object, request.user, **values))

    @extend_schema(parameters=[FactorRemovalSerializer], responses={204: None, 412: OpenApiTypes.OBJECT})
    def delete(self, request: Request, factor_id: int) -> Response:
        remove_factor(self.object, request.user, **checked_query(request, FactorRemovalSerializer))
        return Response(status=204)


class FactorPreview(ObjectView):
    queryset = Factor.objects.all()
    serializer_class = FactorEffectsSerializer

    @extend_schema(request=FactorPreviewSerializer)
    def post(self, request: Request, factor_id: int) -> Response:
        """What a change would do to stored ratings. Nothing is saved; `{}` counts what the factor holds."""
        values = _with_scale(self.validated(FactorPreviewSerializer), self.object.key)
        return self.reply(preview_change(self.object, **values))


class OriginalRatings(ProjectView):
    read_roles = EDITORS
    serializer_class = OriginalRatingSerializer

    @extend_schema(responses=OriginalRatingSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        """Experts' ratings as they were given, where the factor has since been redefined or removed."""
        return self.reply_page(OriginalRating.objects.of(self.project))


urlpatterns = [
    path("projects/<int:project_id>/factors/", Factors.as_view(), name="factors"),
    path("projects/<int:project_id>/original-ratings/", OriginalRatings.as_view(), name="original-ratings"),
    path("factors/<int:factor_id>/", OneFactor.as_view(), name="factor"),
    path("factors/<int:factor_id>/preview/", FactorPreview.as_view(), name="factor-preview"),
]
