"""A method's declared parameters as form controls, and the filled-in controls as parameters again.

An input's name is the path of its value, such as `weights.values.S`. An input that was not sent keeps its default.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from django.http import QueryDict

from analyses.scales import parse_number, tidy
from methods import engines
from methods.engines.panel import MAMDANI_LABELS, PANEL
from methods.engines.parameters import Params


@dataclass
class Input:
    """A select if it has `choices`, a checkbox if `checked` is not None, and otherwise a number."""

    name: str
    label: str
    value: str
    choices: Mapping[str, str] | None = None
    checked: bool | None = None
    placeholder: str = ""


@dataclass
class Control:
    """One input, a table of them in `rows`, or `children`. It shows only while the input `when[0]` holds `when[1]`."""

    title: str = ""
    help: str = ""
    input: Input | None = None
    columns: Sequence[str] = ()
    rows: list[tuple[str, list[Input]]] = field(default_factory=list)
    children: list["Control"] = field(default_factory=list)
    when: tuple[str, str] | None = None
    shown: bool = True
    folded: bool = False


class ParameterForm:
    def __init__(
        self, snapshot: engines.Snapshot, method: str, data: QueryDict | None = None, initial: Params | None = None
    ) -> None:
        self.snapshot, self.method, self.data = snapshot, engines.METHODS[method], QueryDict() if data is None else data
        self.factor_names = {factor.key: factor.name for factor in snapshot.factors}
        self.controls: list[Control] = []
        self.params: Params = {}
        self.error = ""
        idle = () if len(snapshot.opinions.cells) else (PANEL, MAMDANI_LABELS)
        try:
            declared = [parameter for parameter in self.method.parameters if parameter not in idle]
            self.controls, self.params = self._group(declared, "", initial or {})
        except engines.MethodError as error:
            self.error = str(error)

    def is_valid(self) -> bool:
        try:
            if not self.error:
                self.params = engines.validate(self.snapshot, self.method.key, self.params)
        except engines.ParameterError as error:
            self.error = f"{self._title_of(error.field)}: {error.message}"
        except engines.MethodError as error:
            self.error = str(error)
        return not self.error

    def _title_of(self, path: str) -> str:
        first, *rest = path.split(".")
        title = next((parameter.title for parameter in self.method.parameters if parameter.name == first), first)
        return f"{title}, {self.factor_names[rest[-1]]}" if rest and rest[-1] in self.factor_names else title

    def _group(self, declared: Sequence[Any], prefix: str, initial: Params) -> tuple[list[Control], Params]:
        controls = []
        values: Params = {}
        defaults: Params = {}
        for parameter in declared:
            default = parameter.default_for(self.snapshot, defaults)
            start = defaults[parameter.name] = initial.get(parameter.name, default)
            if parameter.kind in ("number", "integer") and parameter.derive and start == default:
                start = None  # left empty, it follows the parameters that it is derived from
            control, value = getattr(self, f"_{parameter.kind}")(parameter, prefix + parameter.name, start)
            control.title, control.help = parameter.title, parameter.help
            if parameter.only_when:
                other, wanted = parameter.only_when
                control.when, control.shown = (prefix + other, wanted), values[other] == wanted
            if control.shown:
                values[parameter.name] = value
            controls.append(control)
        return controls, values

    def _input(self, name: str, label: str, start: Any, **options: Any) -> Input:
        shown = "" if start is None else str(tidy(start) if isinstance(start, float) else start)
        return Input(name, label, self.data.get(name, shown), **options)

    def _number(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        entry = self._input(name, parameter.title, start, placeholder="Automatic" if parameter.derive else "")
        return Control(input=entry), _numeric(entry) if entry.value.strip() else parameter.default

    _integer = _number

    def _choice(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        entry = self._input(name, parameter.title, start, choices=parameter.choices)
        return Control(input=entry), entry.value

    def _boolean(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        entry = self._input(name, parameter.title, "yes" if start else "no", choices={"no": "No", "yes": "Yes"})
        return Control(input=entry), {"yes": True, "no": False}.get(entry.value)

    def _methods(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        chosen = self.data.getlist(name) or start or []
        boxes = [Input(name, title, key, checked=key in chosen) for key, title in parameter.choices.items()]
        return Control(rows=[(box.label, [box]) for box in boxes]), chosen

    def _factor_order(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        kept = [key for key in dict.fromkeys([*start, *self.factor_names]) if key in self.factor_names]
        entries = [
            self._input(f"{name}.{i}", f"Place {i + 1}", key, choices=self.factor_names) for i, key in enumerate(kept)
        ]
        return Control(rows=[(entry.label, [entry]) for entry in entries]), [entry.value for entry in entries]

    def _factor_numbers(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        blank = "None" if parameter.nullable else ""
        entries = {
            key: self._input(f"{name}.{key}", f"{parameter.title}, {title}", (start or {}).get(key), placeholder=blank)
            for key, title in self.factor_names.items()
        }
        rows = [(self.factor_names[key], [entry]) for key, entry in entries.items()]
        return Control(rows=rows), {key: _numeric(entry) for key, entry in entries.items()}

    def _grid(self, name: str, rows: Sequence[str], columns: Sequence[str], start: Any) -> tuple[Control, Any]:
        table = [
            (row, [self._input(f"{name}.{i}.{j}", f"{row}, {column}", start[i][j]) for j, column in enumerate(columns)])
            for i, row in enumerate(rows)
        ]
        return Control(columns=columns, rows=table), [[_numeric(entry) for entry in line] for _, line in table]

    def _table(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        return self._grid(name, parameter.rows, parameter.columns, start)

    def _judgments(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        given = {(entry["a"], entry["b"]): entry["value"] for entry in start or ()}
        pairs = [(b, a) if (b, a) in given else (a, b) for a, b in combinations(self.factor_names, 2)]
        # The pair's own keys are in the input's name, since a stored judgment may put it either way round.
        pairs = [(b, a) if f"{name}.{b}-{a}.0.1" in self.data else (a, b) for a, b in pairs]
        columns, control, judgments = ("Lowest", "Likeliest", "Highest"), Control(), []
        for a, b in pairs:
            line, (triangle,) = self._grid(
                f"{name}.{a}-{b}", [f"{a} over {b}"], columns, [given.get((a, b), [None] * 3)]
            )
            control.rows += line.rows
            if triangle != [None] * 3:
                judgments.append({"a": a, "b": b, "value": triangle})
        control.columns = columns
        return control, judgments or None

    def _rules(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        first, second, third = parameter.inputs
        labels, entries = parameter.choices, {}
        rows: dict[str, list[Input]] = {}
        for case in parameter.cases:
            words = [labels[letter].lower() for letter in case]
            row = f"{first[0]} {words[0]}, {second[0]} {words[1]}"
            label = ", ".join(f"{factor} {word}" for factor, word in zip(parameter.inputs, words, strict=True))
            entries[case] = self._input(f"{name}.{case}", label, start[case], choices={key: key for key in labels})
            rows.setdefault(row, []).append(entries[case])
        columns = [f"{third[0]} {label.lower()}" for label in labels.values()]
        control = Control(columns=columns, rows=list(rows.items()), folded=True)
        return control, {case: entry.value for case, entry in entries.items()}

    def _weights(self, parameter: Any, name: str, start: Any) -> tuple[Control, Any]:
        titles = {key: method.title for key, method in parameter.methods.items()}
        entry = self._input(f"{name}.method", parameter.title, start["method"], choices=titles)
        control, value = Control(input=entry), {"method": entry.value}
        for key, method in parameter.methods.items():
            children, own = self._group(method.parameters, f"{name}.", start if start["method"] == key else {})
            variant = Control(help=method.help, children=children, when=(entry.name, key), shown=key == entry.value)
            control.children.append(variant)
            if variant.shown:
                value |= own
        return control, value


def _numeric(entry: Input) -> Any:
    """None if empty. Text that is no number stays text, for the engine to refuse by name."""
    number = parse_number(entry.value)
    return (entry.value.strip() or None) if number is None else tidy(number)
