"""How a sheet's factors and scales meet a project's. A scale is adopted only while nothing is rated on it."""

from dataclasses import dataclass, field, replace

from django.core.exceptions import ValidationError

from analyses import sheets
from analyses.builtin_scales import FACTOR_NAMES, builtin_scale, numbered_scale
from analyses.changelog import Log
from analyses.models import Action, Project
from analyses.scales import SEVEN_TERMS, Scale
from analyses.services.factors import MAX_FACTORS, add_factor, factor_state
from analyses.sheets.values import CLASSIC_FACTORS


@dataclass
class FactorPlan:
    """`factors` are the project's as they will be, by key."""

    factors: dict[str, sheets.Factor]
    added: list[sheets.Factor] = field(default_factory=list)
    redefined: list[sheets.Factor] = field(default_factory=list)

    @property
    def scales(self) -> dict[str, Scale]:
        return {key: factor.scale for key, factor in self.factors.items()}

    @property
    def effects(self) -> list[str]:
        return [
            *(
                f"The factor {new.name} is added, {_described(new.scale)}, with "
                f"{'lower' if new.lower_is_riskier else 'higher'} as riskier."
                for new in self.added
            ),
            *(f"{new.name} takes the sheet's scale, {_described(new.scale)}." for new in self.redefined),
        ]


def factors_of(project: Project) -> list[sheets.Factor]:
    return [sheets.Factor(f.key, f.name, f.scale, f.lower_is_riskier) for f in project.factors.all()]


def settled_factors(project: Project) -> tuple[sheets.Factor, ...]:
    """Those whose scale a sheet is read on. S, O and D stay open until someone rates them or sets them up."""
    factors = factors_of(project)
    untouched = all(factor in factors for factor in _defaults()) and not _rated_keys(project) & CLASSIC_FACTORS.keys()
    return tuple(factor for factor in factors if not (untouched and factor.key in CLASSIC_FACTORS))


def plan_factors(project: Project | None, sheet: sheets.Sheet) -> FactorPlan:
    plan = FactorPlan({factor.key: factor for factor in (factors_of(project) if project else _defaults())})
    rated = _rated_keys(project) if project else set()
    for given in sheet.factors:
        stored, wanted = plan.factors.get(given.key), replace(given, scale=_with_words(given.scale, given.key))
        if stored is None:
            plan.added.append(wanted)
        elif stored in (given, wanted):
            continue
        elif given.key in rated:
            _check_same_meaning(stored, given)
            continue
        else:
            plan.redefined.append(wanted)
        plan.factors[given.key] = wanted
    if len(plan.factors) > MAX_FACTORS:
        raise ValidationError({"file": f"A project has at most {MAX_FACTORS} factors."})
    return plan


def save_factors(plan: FactorPlan, log: Log) -> None:
    for new in plan.added:
        add_factor(log.project, log.user, new.key, new.name, new.lower_is_riskier, new.scale)
    for new in plan.redefined:
        factor = log.project.factors.get(key=new.key)
        before = factor_state(factor)
        factor.name, factor.lower_is_riskier = new.name, new.lower_is_riskier
        factor.scale, factor.scale_definition = new.scale, new.scale.to_json()
        factor.save()
        log.add("factor.updated", factor, before, factor_state(factor))


def _defaults() -> list[sheets.Factor]:
    return [sheets.Factor(key, FACTOR_NAMES[key], builtin_scale("ten", key)) for key in CLASSIC_FACTORS]


def _rated_keys(project: Project) -> set[str]:
    """Deleted rows count too, since they can be restored. In an open round, every factor is being rated."""
    if project.rounds.filter(closed_at=None).exists():
        return set(project.factors.values_list("key", flat=True))
    actions = Action.objects.filter(failure_mode__project=project)
    return {
        factor.key
        for factor in project.factors.all()
        if project.failure_modes.filter(ratings__has_key=factor.key).exists()
        or actions.filter(ratings_after__has_key=factor.key).exists()
        or factor.expert_ratings.exists()
    }


def _with_words(scale: Scale, key: str) -> Scale:
    """The built-in scale, with its criteria, where the sheet gives only a range."""
    if scale.levels == SEVEN_TERMS and (scale.minimum, scale.maximum) == (0, 10):
        return builtin_scale("terms", key)
    return numbered_scale(scale.maximum, key) if not scale.levels and scale.minimum == 1 else scale


def _check_same_meaning(stored: sheets.Factor, given: sheets.Factor) -> None:
    known = {(term.key, term.triangle) for term in stored.scale.terms}
    terms = {(level.key, level.triangle) for level in given.scale.levels if level.is_term}
    if given.scale.maximum != stored.scale.maximum or not terms <= known:
        raise ValidationError(
            {
                "file": f"The sheet rates {stored.name} {_described(given.scale)}, but the project rates it "
                f"{_described(stored.scale)}. Change the project's scale first, or import into a new project. To take "
                f"the numbers as they stand, choose the scale {stored.scale.maximum}."
            }
        )


def _described(scale: Scale) -> str:
    terms = ", ".join(level.key for level in scale.levels if level.is_term)
    return f"in the terms {terms}" if terms else f"from {scale.minimum} to {scale.maximum}"
