import re
from typing import Any

from django.core.exceptions import ValidationError

from analyses.builtin_scales import FACTOR_NAMES, builtin_scale
from analyses.changelog import changing
from analyses.models import Factor, Project
from analyses.scale_checks import summary
from analyses.scales import Level, Scale
from analyses.text import clean_text

MAX_FACTORS = 15
FACTOR_NAME_LENGTH = 80


def add_factor(
    project: Project,
    user: Any,
    key: str,
    name: str = "",
    lower_is_riskier: bool | None = None,
    scale: Scale | None = None,
) -> Factor:
    """The key `RI` is the repairability index: it needs no name, and lower is riskier."""
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]{0,11}", key):
        raise ValidationError({"key": "Use up to 12 letters and digits, starting with a letter."})
    with changing(project, user) as log:
        factors = list(project.factors.all())
        if any(factor.key.lower() == key.lower() for factor in factors):
            raise ValidationError({"key": f"The project already has a factor {key}."})
        if len(factors) >= MAX_FACTORS:
            raise ValidationError({"key": f"A project has at most {MAX_FACTORS} factors."})
        factor = Factor.objects.create(
            project=project,
            key=key,
            name=clean_factor_name(name or FACTOR_NAMES.get(key, "")),
            position=factors[-1].position + 1,
            lower_is_riskier=key == "RI" if lower_is_riskier is None else lower_is_riskier,
            scale_definition=(scale or builtin_scale("ten", key)).to_json(),
        )
        log.add("factor.added", factor, after=factor_state(factor))
    return factor


def clean_factor_name(name: str) -> str:
    return clean_text(name, "name", FACTOR_NAME_LENGTH, required=True).strip()


def factor_state(factor: Factor) -> dict[str, Any]:
    """What the change log compares: a field for each level, so that an entry shows only those that changed."""
    state = {"key": factor.key, "name": factor.name, "lower_is_riskier": factor.lower_is_riskier}
    levels = {f"level {level.key}": _in_words(level) for level in factor.scale.levels}
    return state | {"scale": summary(factor.scale)} | levels


def _in_words(level: Level) -> str:
    triangle = "({:g}, {:g}, {:g})".format(*level.triangle) if level.is_term else ""
    return " · ".join(filter(None, [level.label, triangle, level.criteria, *level.aliases]))
