"""Tags and filters that every template has."""

from collections.abc import Mapping
from typing import Any

from django import template
from django.urls import reverse

from analyses.models import Project
from analyses.scales import rounded
from analyses.web.navigation import SECTIONS

register = template.Library()


@register.inclusion_tag("partials/project_nav.html")
def project_nav(project: Project, current: str) -> dict[str, Any]:
    groups = {
        heading: [
            {"url": reverse(name, args=[project.pk]), "title": title, "current": name == current}
            for name, title, roles in links
            if project.role in roles
        ]
        for heading, links in SECTIONS.items()
    }
    return {"project": project, "groups": groups}


@register.filter
def number(value: object, digits: int = 2) -> str:
    """At most `digits` decimals and no trailing zeros; a dash for nothing; text as it is."""
    if value is None or value == "":
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, int | float):
        return str(value)
    text = f"{rounded(value, digits):,.{digits}f}"
    return text.rstrip("0").rstrip(".") if digits else text


@register.filter
def percent(share: float | None) -> str:
    """Never rounds a chance to 0% or 100% that is not."""
    if share is None:
        return "–"
    if 0 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 - 1e-12 else f"{share:.0%}"


@register.filter
def at(mapping: Mapping[Any, Any] | None, key: Any) -> Any:
    return mapping.get(key) if mapping else None


@register.filter
def significant(value: object) -> str:
    """Four decimals, or three significant digits for a number that those would show as nothing."""
    return f"{value:.3g}" if isinstance(value, float) and 0 < abs(value) < 0.01 else number(value, 4)
