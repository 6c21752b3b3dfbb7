from django import template

from methods.dashboards.register import Register

register = template.Library()


@register.simple_tag
def risks_url(risks: Register, route: str = "risks", **filters: object) -> str:
    """The rows behind a number, under the page's method and item."""
    return risks.link(route, **filters)
