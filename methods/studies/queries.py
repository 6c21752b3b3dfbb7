"""The choices that a URL can carry. Pages and API routes read them alike."""

import math
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from analyses.row_values import MAX_ROWS
from analyses.web.queries import id_field
from methods.engines import METHODS
from methods.engines.parameters import LARGEST
from methods.engines.prism import AGGREGATION, MAPS

MOST_RUNS = 6
WEIGHTED = [key for key, method in METHODS.items() if method.weighted]
NAMED_WEIGHTS = ("roc", "equal", "fuzzy_ahp")


class CommaList(serializers.ListField):
    """`a,b`, or the name repeated as tick boxes send it. Each entry may come once."""

    def get_value(self, dictionary: Any) -> Any:
        return [part.strip() for given in dictionary.getlist(self.field_name) for part in given.split(",") if part]

    def to_internal_value(self, data: Any) -> list[Any]:
        values = [self.child.run_validation(entry) for entry in data]
        if len(set(values)) < len(values):
            raise serializers.ValidationError("Name each one once.")
        return values


class Amount(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        value = super().to_internal_value(data)
        if not math.isfinite(value):
            self.fail("invalid")
        return value


@extend_schema_field(str)
class Weights(serializers.Field[Any, Any, Any, Any]):
    """Read as the engines' weights object. They judge the keys and the numbers."""

    def to_internal_value(self, data: str) -> dict[str, Any]:
        if data in NAMED_WEIGHTS:
            return {"method": data}
        try:
            pairs = [(key.strip(), float(value)) for key, value in (part.split(":") for part in data.split(","))]
        except ValueError:
            raise serializers.ValidationError(f"Give {self.help_text}") from None
        if len(dict(pairs)) < len(pairs):
            raise serializers.ValidationError("Name each factor once.")
        return {"method": "manual", "values": dict(pairs)}


def _top() -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=MAX_ROWS, default=3, help_text="The k of “top k”.")


def _threshold(help_text: str) -> Amount:
    text = f"{help_text} By default, the 75th percentile of the scale."
    return Amount(min_value=0, max_value=LARGEST, required=False, help_text=text)


class RiskMapQuery(serializers.Serializer[Any]):
    aggregation = serializers.ChoiceField(list(AGGREGATION.choices), default=AGGREGATION.default)
    threshold = _threshold("A partial risk of this much or more calls for action.")
    rpn_threshold = _threshold("A risk over the threshold is hidden if its RPN stays under this.")
    show = serializers.ChoiceField(
        ["all", "over", "hidden", *MAPS],
        default="all",
        help_text="Lists all rows, those that reach the threshold, the hidden ones, or those that a map drives there.",
    )
    cell = serializers.RegexField(
        rf"^({'|'.join(MAPS)})-[0-9]{{1,9}}-[0-9]{{1,9}}$",
        required=False,
        help_text="Lists the rows of the cell with this key instead, such as OS-6-8.",
    )


class ComparisonQuery(serializers.Serializer[Any]):
    methods = CommaList(
        child=serializers.ChoiceField(list(METHODS)),
        required=False,
        help_text="Each runs with its defaults on current data. With no methods and no runs: the consensus's members.",
    )
    runs = CommaList(
        child=id_field(),
        max_length=MOST_RUNS,
        required=False,
        help_text="Finished runs of this project.",
    )
    top = _top()
    show = serializers.ChoiceField(
        ["all", "agreed", "disputed"],
        default="all",
        help_text="Lists all rows, those in every ranking's top, or those in the top of only some.",
    )
    order = serializers.ChoiceField(
        ["mean", "spread"], default="mean", help_text="By mean rank, or widest apart first."
    )


class SensitivityQuery(serializers.Serializer[Any]):
    method = serializers.ChoiceField(WEIGHTED, default=WEIGHTED[0])
    weights = Weights(
        required=False, help_text="roc, equal, fuzzy_ahp (the panel's), or a number for each factor, as S:5,O:3,D:2."
    )
    phi = Amount(min_value=0, max_value=1, default=1, help_text="The share of these weights; entropy has the rest.")
    top = _top()
