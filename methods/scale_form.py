"""The form that edits a factor: its name, its direction, and a table with a line for each level of its scale."""

from itertools import zip_longest
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from analyses.builtin_scales import builtin_scale, numbered_scale
from analyses.models import Factor
from analyses.scale_checks import BUILTIN_KINDS, HIGHEST, clean_scale
from analyses.scales import Level, Scale, parse_number
from analyses.services.factors import FACTOR_NAME_LENGTH

COLUMNS = ("key", "label", "criteria", "low", "peak", "high", "aliases")
DIRECTIONS = [("higher", "A higher rating is riskier"), ("lower", "A lower rating is riskier")]
STARTS = BUILTIN_KINDS | {"own-numbers": "Own numbers", "own-terms": "Own terms"}
_THREE_TERMS = (Level("L", "Low", (0, 0, 5)), Level("M", "Medium", (2, 5, 8)), Level("H", "High", (5, 10, 10)))


def starting_scale(start: str | None, factor: Factor) -> Scale:
    if start in BUILTIN_KINDS:
        return builtin_scale(start, factor.key)
    own = {"own-numbers": numbered_scale(4, factor.key), "own-terms": Scale("custom", 0, 10, _THREE_TERMS)}
    return own.get(start or "", factor.scale)


class FactorForm(forms.Form):
    name = forms.CharField(max_length=FACTOR_NAME_LENGTH)
    direction = forms.ChoiceField(choices=DIRECTIONS)
    minimum = forms.TypedChoiceField(choices=[(0, "0"), (1, "1")], coerce=int, label="Lowest rating")
    maximum = forms.IntegerField(min_value=2, max_value=HIGHEST, label="Highest rating")

    def __init__(self, data: QueryDict | None, factor: Factor, scale: Scale) -> None:
        direction = "lower" if factor.lower_is_riskier else "higher"
        initial = {"name": factor.name, "direction": direction, "minimum": scale.minimum, "maximum": scale.maximum}
        super().__init__(data, initial=initial)
        self.fields["direction"].disabled = factor.is_classic or (factor.key == "RI" and factor.lower_is_riskier)
        self.lines = [_line(level) for level in scale.levels] if data is None else _posted_lines(data)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if {"minimum", "maximum"} <= given.keys():
            try:
                given["scale"] = clean_scale(given["minimum"], given["maximum"], list(map(_level, self.lines)))
            except ValidationError as error:
                raise ValidationError(error.messages) from error
        return given

    @property
    def definition(self) -> dict[str, Any]:
        return {"lower_is_riskier": self.cleaned_data["direction"] == "lower", "scale": self.cleaned_data["scale"]}


def _line(level: Level) -> dict[str, str]:
    corners = [str(corner) if level.is_term else "" for corner in level.triangle]
    return dict(zip(COLUMNS, [level.key, level.label, level.criteria, *corners, "; ".join(level.aliases)], strict=True))


def _posted_lines(data: QueryDict) -> list[dict[str, str]]:
    lines = zip_longest(*(data.getlist(column) for column in COLUMNS), fillvalue="")
    return [dict(zip(COLUMNS, cells, strict=True)) for cells in lines if "".join(cells).strip()]


def _level(line: dict[str, str]) -> dict[str, Any]:
    # A number's triangle is hidden on the page, and may hold what was typed while it was a term.
    is_term = parse_number(line["key"]) is None
    triangle = [parse_number(line[corner]) for corner in ("low", "peak", "high")] if is_term else None
    return line | {"triangle": triangle, "aliases": line["aliases"].split(";")}
