"""Redefining and removing a factor. No stored rating changes its meaning unless the caller says how."""

from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.shortcuts import get_object_or_404

from analyses.changelog import changing
from analyses.errors import StaleVersion
from analyses.models import Factor
from analyses.scale_checks import same_values
from analyses.scale_conversion import CHOICES, CLEAR, CONVERT, KEEP, Conversion
from analyses.scales import RatingValue, Scale
from analyses.services.factors import clean_factor_name, factor_state
from experts.models import Judgment
from experts.services.stored_ratings import StoredRatings


class ChoiceNeeded(ValidationError):
    """The change affects stored ratings, and the caller has not said what becomes of them."""


@dataclass(frozen=True)
class ValueEffect:
    """How often a value is stored, and what `convert` and `keep` make of it. None means that it is cleared."""

    value: RatingValue
    agreed: int
    in_actions: int
    by_experts: int
    convert: RatingValue | None
    keep: RatingValue | None


@dataclass(frozen=True)
class Effects:
    """`rows_losing_panel` counts the failure modes whose experts' ratings `keep` would set aside."""

    needs_choice: bool
    values: list[ValueEffect]
    agreed: int
    in_deleted_rows: int
    in_actions: int
    by_experts: int
    graded_rows: int
    judgments: int
    rows_losing_panel: int
    data_version: int


def preview_change(factor: Factor, lower_is_riskier: bool | None = None, scale: Scale | None = None) -> Effects:
    """Saves nothing. With no change named, it counts what the factor holds."""
    conversion, stored = _conversion(factor, lower_is_riskier, scale), StoredRatings(factor)
    return Effects(
        needs_choice=any(map(conversion.affects, stored.values)),
        values=[
            ValueEffect(
                value,
                stored.agreed[value],
                stored.in_actions[value],
                stored.by_experts[value],
                conversion.outcome(value, CONVERT),
                conversion.outcome(value, KEEP),
            )
            for value in stored.values
        ],
        agreed=len(stored.rows),
        in_deleted_rows=sum(row.deleted_at is not None for row in stored.rows),
        in_actions=stored.in_actions.total(),
        by_experts=stored.by_experts.total(),
        graded_rows=sum(bool(row.repairability_grades) for row in stored.rows) if factor.key == "RI" else 0,
        judgments=_judgments(factor),
        rows_losing_panel=len(stored.rows_losing_panel(conversion)),
        data_version=factor.project.data_version,
    )


def change_factor(
    factor: Factor,
    user: Any,
    name: str | None = None,
    lower_is_riskier: bool | None = None,
    scale: Scale | None = None,
    stored_ratings: str | None = None,
    data_version: int | None = None,
) -> Factor:
    """`stored_ratings` is one of `CHOICES`. With `data_version`, refuses if the project changed since the preview."""
    with changing(factor.project, user) as log:
        factor = _current(factor, data_version)
        conversion, before = _conversion(factor, lower_is_riskier, scale), factor_state(factor)
        redefined = conversion.reverses or not same_values(conversion.old, conversion.new)
        chosen = {}
        if redefined and any(map(conversion.affects, (stored := StoredRatings(factor)).values)):
            if stored_ratings is None or stored_ratings not in CHOICES:
                message = f"This changes what the stored ratings of {factor.name} mean. Choose convert, keep or clear."
                raise ChoiceNeeded({"stored_ratings": message})
            stored.carry_over(conversion, stored_ratings, log)
            chosen = {"stored_ratings": stored_ratings} | _counts(stored)
        factor.name = factor.name if name is None else clean_factor_name(name)
        factor.lower_is_riskier, factor.scale_definition = conversion.lower_is_riskier, conversion.new.to_json()
        factor.scale = conversion.new
        factor.save()
        log.add("factor.updated", factor, before, factor_state(factor) | chosen, changes_data=redefined)
    return factor


def remove_factor(
    factor: Factor, user: Any, stored_ratings: str | None = None, data_version: int | None = None
) -> None:
    """A factor that anyone has rated or compared goes only with `stored_ratings="clear"`."""
    with changing(factor.project, user) as log:
        factor = _current(factor, data_version)
        check_removable(factor)
        stored, judgments = StoredRatings(factor), _judgments(factor)
        if (stored.values or judgments) and stored_ratings != CLEAR:
            message = f"{factor.name} has ratings or pairwise judgments. To remove them with it, choose clear."
            raise ChoiceNeeded({"stored_ratings": message})
        stored.carry_over(Conversion(factor.scale, factor.scale), CLEAR, log)
        log.add("factor.removed", factor, before=factor_state(factor) | _counts(stored) | {"judgments": judgments})
        factor.delete()


def check_removable(factor: Factor) -> None:
    if factor.is_classic:
        raise ValidationError({"factor": "Severity, occurrence and detection are part of every FMEA."})
    _refuse_open_round(factor, "factor")


def _conversion(factor: Factor, lower_is_riskier: bool | None, scale: Scale | None) -> Conversion:
    lower = factor.lower_is_riskier if lower_is_riskier is None else lower_is_riskier
    conversion = Conversion(factor.scale, scale or factor.scale, lower != factor.lower_is_riskier, lower)
    if conversion.reverses and (factor.is_classic or (factor.key == "RI" and not lower)):
        raise ValidationError({"lower_is_riskier": f"The direction of {factor.name} is fixed."})
    if conversion.reverses or not same_values(conversion.old, conversion.new):
        _refuse_open_round(factor, "scale")
    return conversion


def _refuse_open_round(factor: Factor, field: str) -> None:
    if running := factor.project.rounds.filter(closed_at=None).first():
        message = f"Experts are rating {factor.name} now. Close “{running}” first; until then only wording can change."
        raise ValidationError({field: message})


def _current(factor: Factor, data_version: int | None) -> Factor:
    if data_version not in (None, factor.project.data_version):
        raise StaleVersion("The project has changed since the preview. Check it again, then confirm.")
    return get_object_or_404(factor.project.factors, pk=factor.pk)


def _judgments(factor: Factor) -> int:
    return Judgment.objects.filter(Q(a=factor) | Q(b=factor), round__closed_at__isnull=False).count()


def _counts(stored: StoredRatings) -> dict[str, int]:
    return {
        "agreed_ratings": stored.agreed.total(),
        "ratings_in_actions": stored.in_actions.total(),
        "expert_ratings": stored.by_experts.total(),
    }
