"""The simulation's declared settings as a form."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from methods import engines
from methods.engines.parameters import Choice, Number, Parameter
from methods.engines.simulation import SETTINGS


class SimulationForm(forms.Form):
    prefix = "simulation"

    def __init__(self, data: Any, method: engines.Method, rows: int, initial: dict[str, Any] | None = None) -> None:
        super().__init__(data, initial=initial)
        self.fields.update({setting.name: _field(setting) for setting in SETTINGS})
        if not method.weighted:
            del self.fields["weights_uncertainty"]
        draws: Any = self.fields["draws"]
        most = min(draws.max_value, method.max_row_draws // max(rows, 1))
        draws.initial = min(draws.initial, most)
        draws.help_text += f" With {method.title} and this worksheet, at most {most:,}."

    def refuse(self, error: ValidationError) -> None:
        """Shows a service's refusal beside the setting that it begins with, if any."""
        for message in error.messages:
            name, _, rest = message.partition(": ")
            self.add_error(*((name, rest) if name in self.fields else (None, message)))


def _field(setting: Parameter) -> forms.Field:
    options: dict[str, Any] = {"label": setting.title, "help_text": setting.help, "initial": setting.default}
    if isinstance(setting, Choice):
        return forms.ChoiceField(choices=list(setting.choices.items()), **options)
    assert isinstance(setting, Number)
    options |= {"min_value": setting.minimum, "max_value": setting.maximum, "required": setting.default is not None}
    return forms.IntegerField(**options) if setting.kind == "integer" else forms.FloatField(**options)
