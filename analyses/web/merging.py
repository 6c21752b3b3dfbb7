"""Forms that two people can have open at once."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any
from urllib.parse import parse_qsl, urlencode

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict

from analyses.errors import StaleVersion
from analyses.models import Factor
from analyses.web.forms import errors_into


class MergingForm(forms.Form):
    """Saves only the fields that its user changed, and stops where someone else has changed one of those too."""

    # A fingerprint of each field's value when the form was opened.
    seen = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, data: QueryDict | None, fields: Mapping[str, forms.Field], stored: Mapping[str, Any]) -> None:
        self.stored = {name: _text(stored.get(name)) for name in fields}
        self.current = {_print(name): _print(text) for name, text in self.stored.items()}
        self.edits: dict[str, str] = {}
        super().__init__(data, initial={**self.stored, "seen": urlencode(self.current)})
        self.fields.update(fields)

    def clean(self) -> dict[str, Any]:
        seen = self.current | dict(parse_qsl(self.cleaned_data.get("seen", "")))
        for name, stored in self.stored.items():
            value, key = _text(self.cleaned_data.get(name)), _print(name)
            given = name in self.data and name in self.cleaned_data and not self.fields[name].disabled
            if not given or _print(value) == seen[key] or value == stored:
                continue
            self.edits[name] = value
            if seen[key] != self.current[key]:
                theirs = f"changed this to “{stored}”" if stored else "cleared this"
                choice = "Yours is in the box. Save again to use it, or put theirs there."
                self.add_error(name, f"While you were editing, someone else {theirs}. {choice}")
                seen[key] = self.current[key]
        self.data = {name: self.data.get(name, text) for name, text in self.stored.items()} | {"seen": urlencode(seen)}
        return self.cleaned_data

    @contextmanager
    def saving(self) -> Iterator[None]:
        """Shows a refusal in the form, which keeps what was typed."""
        with errors_into(self):
            try:
                yield
            except StaleVersion as error:
                raise ValidationError("Someone else saved at the same moment. Save again.") from error


def _print(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def _text(value: object) -> str:
    """Browsers send every line break as CR LF."""
    return "" if value is None else str(value).replace("\r\n", "\n").replace("\r", "\n")


def text_field(label: str, required: bool = False, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, required=required, strip=False, widget=forms.Textarea({"rows": 2}), **options)


def rating_fields(
    factors: Iterable[Factor], group: str, stored: Mapping[str, Any], blank: str
) -> dict[str, forms.Field]:
    """A list of the scale's levels with their criteria, or a box where the scale has none. Named `group.key`."""
    fields: dict[str, forms.Field] = {}
    for factor in factors:
        scale, value = factor.scale, stored.get(factor.key)
        field = forms.CharField(label=f"{factor.name} ({factor.key})", required=False)
        if scale.levels:
            choices = {"": blank} | {
                str(level.value): " · ".join(filter(None, (level.key, level.label, level.criteria)))
                for level in scale.levels
            }
            if value is not None:
                choices.setdefault(str(value), scale.describe(value))
            field.widget = forms.Select(choices=choices.items())
        else:
            field.help_text = f"Use {scale.allowed}."
        fields[f"{group}.{factor.key}"] = field
    return fields
