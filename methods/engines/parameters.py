"""The kinds of parameter that a method can declare. Each validates its value and describes itself as JSON Schema."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from dataclasses import KW_ONLY, dataclass
from itertools import product
from numbers import Real
from typing import Any, ClassVar

from .errors import ParameterError, listing, printable
from .snapshot import Snapshot

Params = dict[str, Any]
LARGEST = 10**9
LABELS = {"L": "Low", "M": "Medium", "H": "High"}


@dataclass(frozen=True)
class Parameter:
    """`kind` tells a form which control to draw.

    A default that depends on the project comes from `derive`, which also sees the parameters declared before this
    one. With `only_when = (name, value)`, the parameter is in force only while that earlier one has that value.
    """

    kind: ClassVar[str]
    name: str
    title: str
    help: str
    _: KW_ONLY
    default: Any = None
    derive: Callable[[Snapshot, Params], Any] | None = None
    only_when: tuple[str, str] | None = None

    def default_for(self, snapshot: Snapshot, earlier: Params) -> Any:
        return self.derive(snapshot, earlier) if self.derive else deepcopy(self.default)

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> Any:
        """The value as plain JSON data, or a `ParameterError` that names `field`."""
        raise NotImplementedError

    def constraints(self) -> dict[str, Any]:
        raise NotImplementedError

    def schema(self) -> dict[str, Any]:
        default = {} if self.default is None else {"default": deepcopy(self.default)}
        return {"title": self.title, "description": self.help, "x-kind": self.kind, **self.constraints(), **default}


@dataclass(frozen=True, kw_only=True)
class Number(Parameter):
    """Where there is no fixed default, null asks for the derived one."""

    kind = "number"
    minimum: float = 0
    maximum: float = LARGEST

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> Any:
        if value is None and self.default is None:
            return self.default_for(snapshot, earlier)
        return number(value, field, self.minimum, self.maximum, whole=self.kind == "integer")

    def constraints(self) -> dict[str, Any]:
        types = [self.kind, "null"] if self.default is None else self.kind
        return {"type": types, "minimum": self.minimum, "maximum": self.maximum}


@dataclass(frozen=True, kw_only=True)
class Integer(Number):
    kind = "integer"


@dataclass(frozen=True, kw_only=True)
class Boolean(Parameter):
    kind = "boolean"

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> bool:
        if not isinstance(value, bool):
            raise ParameterError(field, "Must be true or false.")
        return value

    def constraints(self) -> dict[str, Any]:
        return {"type": "boolean"}


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    """`choices` maps each value to its title."""

    kind = "choice"
    choices: Mapping[str, str]

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> str:
        return one_of(value, field, list(self.choices))

    def constraints(self) -> dict[str, Any]:
        return {"type": "string", "enum": list(self.choices)}


@dataclass(frozen=True, kw_only=True)
class MethodList(Parameter):
    """One or more of `choices`, each once."""

    kind = "methods"
    choices: Mapping[str, str]

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> list[str]:
        keys = [one_of(key, field, list(self.choices)) for key in items(value, field, 1, len(self.choices))]
        if len(set(keys)) < len(keys):
            raise ParameterError(field, "Name each method once.")
        return keys

    def constraints(self) -> dict[str, Any]:
        return {"type": "array", "items": {"enum": list(self.choices)}, "minItems": 1, "uniqueItems": True}


@dataclass(frozen=True, kw_only=True)
class FactorOrder(Parameter):
    """Every factor key, once."""

    kind = "factor_order"

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> list[str]:
        keys = snapshot.keys
        if not isinstance(value, list | tuple) or sorted(one_of(key, field, keys) for key in value) != sorted(keys):
            raise ParameterError(field, f"Must be a list that names {listing(keys, 20)} once each.")
        return list(value)

    def constraints(self) -> dict[str, Any]:
        return {"type": "array", "items": {"type": "string"}, "uniqueItems": True}


@dataclass(frozen=True, kw_only=True)
class FactorNumbers(Parameter):
    """A number by factor key. A factor left out keeps its default, unless the parameter is `complete`."""

    kind = "factor_numbers"
    minimum: float = 0
    maximum: float = LARGEST
    nullable: bool = False
    complete: bool = False

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> dict[str, float | None]:
        if value is None and self.nullable:
            return dict.fromkeys(snapshot.keys)
        given = fields(value, field, snapshot.keys)
        missing = [key for key in snapshot.keys if key not in given]
        if missing and self.complete:
            raise ParameterError(f"{field}.{missing[0]}", "Give a number for every factor.")
        return {
            key: None
            if entry is None and self.nullable
            else number(entry, f"{field}.{key}", self.minimum, self.maximum)
            for key, entry in {**self.default_for(snapshot, earlier), **given}.items()
        }

    def constraints(self) -> dict[str, Any]:
        entry = {"type": ["number", "null"] if self.nullable else "number"}
        bounds = {"minimum": self.minimum, "maximum": self.maximum}
        return {"type": ["object", "null"] if self.nullable else "object", "additionalProperties": entry | bounds}


@dataclass(frozen=True, kw_only=True)
class Table(Parameter):
    """A list of rows of numbers that never fall from left to right. `bounds` has a (minimum, maximum) per row."""

    kind = "table"
    rows: tuple[str, ...]
    columns: tuple[str, ...]
    bounds: tuple[tuple[float, float], ...]
    check: Callable[[list[list[float]], str], None] | None = None

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> list[list[float]]:
        lines = items(value, field, len(self.rows), len(self.rows))
        table = [rising(line, f"{field}.{i}", len(self.columns), *self.bounds[i]) for i, line in enumerate(lines)]
        if self.check:
            self.check(table, field)
        return table

    def constraints(self) -> dict[str, Any]:
        bounds = {"minimum": min(low for low, _ in self.bounds), "maximum": max(high for _, high in self.bounds)}
        table = array_schema(array_schema({"type": "number", **bounds}, len(self.columns)), len(self.rows))
        return table | {"x-rows": list(self.rows), "x-columns": list(self.columns)}


@dataclass(frozen=True, kw_only=True)
class Rules(Parameter):
    """The 27 rules, as `{"LMH": "L", …}`: a key holds a label for each of `inputs`. Any may be left out."""

    kind = "rules"
    cases: ClassVar[tuple[str, ...]] = tuple(map("".join, product(LABELS, repeat=3)))
    choices: ClassVar[Mapping[str, str]] = LABELS
    inputs: tuple[str, str, str]

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> dict[str, str]:
        rules = {**self.default, **fields(value, field, self.cases)}
        return {case: one_of(rules[case], f"{field}.{case}", list(LABELS)) for case in self.cases}

    def constraints(self) -> dict[str, Any]:
        return object_schema({case: {"enum": list(LABELS)} for case in self.cases})


def clean_all(declared: Sequence[Parameter], given: Any, snapshot: Snapshot, field: str = "") -> Params:
    """Validated values for all of `declared`, defaults filled in. `field` is the path of a nested object."""
    values = fields(given, field, [parameter.name for parameter in declared])
    cleaned: Params = {}
    for parameter in declared:
        if parameter.name in values:
            value = parameter.clean(values[parameter.name], _path(field, parameter.name), snapshot, cleaned)
        else:
            value = parameter.default_for(snapshot, cleaned)
        if parameter.only_when is None or cleaned[parameter.only_when[0]] == parameter.only_when[1]:
            cleaned[parameter.name] = value
    return cleaned


def schema_of(declared: Sequence[Parameter]) -> dict[str, Any]:
    return object_schema({parameter.name: parameter.schema() for parameter in declared})


def object_schema(properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "additionalProperties": False}


def array_schema(entry: dict[str, Any], length: int) -> dict[str, Any]:
    return {"type": "array", "items": entry, "minItems": length, "maxItems": length}


def number(value: Any, field: str, minimum: float, maximum: float, whole: bool = False) -> float:
    # NaN fails the comparison, and an integer too large for a float is compared before it is converted.
    given: Any = value if isinstance(value, Real) and not isinstance(value, bool) else float("nan")
    if not minimum <= given <= maximum or (whole and given != int(given)):
        raise ParameterError(field, f"Must be a {'whole ' if whole else ''}number from {minimum:,} to {maximum:,}.")
    return int(given) if given == int(given) else float(given)


def rising(value: Any, field: str, length: int, minimum: float, maximum: float) -> list[float]:
    numbers = [number(entry, field, minimum, maximum) for entry in items(value, field, length, length)]
    if numbers != sorted(numbers):
        raise ParameterError(field, "The numbers must be in order, lowest first.")
    return numbers


def one_of(value: Any, field: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise ParameterError(field, f"Must be one of {', '.join(choices)}.")
    return value


def items(value: Any, field: str, fewest: int, most: int) -> Sequence[Any]:
    if not isinstance(value, list | tuple) or not fewest <= len(value) <= most:
        raise ParameterError(field, f"Must be a list of {fewest if fewest == most else f'{fewest} to {most}'} items.")
    return value


def fields(value: Any, field: str, known: Sequence[str]) -> Mapping[str, Any]:
    if not isinstance(value, Mapping):
        raise ParameterError(field or "params", "Must be an object of names and values.")
    for name in value:
        if name not in known:
            raise ParameterError(_path(field, printable(name)), f"Unknown here. Known: {', '.join(known) or 'none'}.")
    return value


def _path(field: str, name: str) -> str:
    return f"{field}.{name}" if field else name
