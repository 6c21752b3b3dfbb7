"""The ways to weight the factors, and the parameter that chooses among them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from . import fuzzy_ahp
from .errors import ParameterError
from .numeric import Array, divide, exceeds, total
from .parameters import FactorNumbers, FactorOrder, Number, Parameter, Params, clean_all, one_of, schema_of
from .snapshot import Judgment, Snapshot
from .steps import Step, corners, figures, step


@dataclass(frozen=True, eq=False)
class Weighting:
    """Weights in factor order that sum to 1, and how they came about."""

    values: Array
    steps: list[Step]
    warnings: list[str] = field(default_factory=list)
    summary: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class WeightMethod:
    key: str
    title: str
    help: str
    parameters: tuple[Parameter, ...]
    weigh: Callable[[Params, Snapshot, Array], Weighting]


@dataclass(frozen=True, kw_only=True)
class Weights(Parameter):
    """An object with a `method` from `methods`, beside that method's own parameters."""

    kind = "weights"
    methods: Mapping[str, WeightMethod]

    def default_for(self, snapshot: Snapshot, earlier: Params) -> Params:
        return self.clean(self.default, self.name, snapshot, earlier)

    def clean(self, value: Any, field: str, snapshot: Snapshot, earlier: Params) -> Params:
        if not isinstance(value, Mapping):
            raise ParameterError(field, 'Must be an object such as {"method": "equal"}.')
        key = one_of(value.get("method"), f"{field}.method", list(self.methods))
        own = {name: entry for name, entry in value.items() if name != "method"}
        cleaned = clean_all(self.methods[key].parameters, own, snapshot, field)
        if key == "manual" and not ("values" in own and any(cleaned["values"].values())):
            raise ParameterError(f"{field}.values", "Give a weight for every factor, at least one of them above 0.")
        return {"method": key, **cleaned}

    def constraints(self) -> dict[str, Any]:
        variants = []
        for method in self.methods.values():
            variant = schema_of(method.parameters)
            variant["properties"] = {"method": {"enum": [method.key]}, **variant["properties"]}
            variants.append({"title": method.title, "description": method.help, "required": ["method"], **variant})
        return {"oneOf": variants}


def weigh(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    """The weights for a cleaned `weights` parameter. `crisp` is (factors, rated rows)."""
    weighting = WEIGHT_METHODS[choice["method"]].weigh(choice, snapshot, crisp)
    # A weight too small to change their sum is 0. CoCoSo would divide by it and overflow.
    return replace(weighting, values=np.where(weighting.values < np.finfo(float).eps, 0.0, weighting.values))


def _roc(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    count = len(snapshot.keys)
    places = np.array([choice["order"].index(key) for key in snapshot.keys])
    values = (np.cumsum(1 / np.arange(count, 0, -1))[::-1] / count)[places]
    text = f"The factor in place k weighs (1/k + … + 1/{count}) / {count}."
    rows = {"Place": places + 1, "Weight": values}
    return Weighting(values, [step("Rank order centroid weights", text, snapshot.keys, rows)])


def _equal(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    values = np.full(len(snapshot.keys), 1 / len(snapshot.keys))
    return Weighting(
        values, [step("Equal weights", "Every factor weighs the same.", snapshot.keys, {"Weight": values})]
    )


def _manual(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    given = np.array([choice["values"][key] for key in snapshot.keys], dtype=float)
    values = given / given.sum()
    text = "The numbers given are divided by their sum."
    return Weighting(values, [step("Manual weights", text, snapshot.keys, {"Given": given, "Weight": values})])


def _entropy(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    count, rows = crisp.shape
    divergence, lowest = np.zeros(count), crisp.min(axis=1, keepdims=True, initial=0)
    if rows > 1:
        shares = divide(crisp - lowest, total(crisp - lowest))
        entropy = -total(shares * np.log(np.where(shares > 0, shares, 1)))[:, 0] / np.log(rows)
        divergence = np.where(exceeds(crisp.max(axis=1), crisp.min(axis=1)), np.maximum(1 - entropy, 0), 0)
    values = divide(divergence, divergence.sum(), 1 / count)
    warnings = [] if divergence.any() or not rows else ["No factor varies, so the entropy weights are equal."]
    if lowest.any():
        warnings.append("Entropy takes no negative ratings, so factors that have them were shifted to start at 0.")
    text = "A factor weighs more the more its ratings differ between failure modes."
    table = {"Entropy E": 1 - divergence, "1 − E": divergence, "Weight": values}
    return Weighting(values, [step("Entropy weights", text, snapshot.keys, table)], warnings)


def _fuzzy_ahp(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    keys = snapshot.keys
    if choice["judgments"]:
        given = [Judgment(0, entry["a"], entry["b"], entry["value"]) for entry in choice["judgments"]]
        matrix = fuzzy_ahp.comparison_matrix(keys, given)
    else:
        matrix = fuzzy_ahp.comparison_matrix(keys, snapshot.judgments, snapshot.expert_weights.tolist())
    means, fuzzy, values = fuzzy_ahp.buckley(matrix)
    fit = fuzzy_ahp.assess(keys, matrix)
    warnings = []
    if fit.worst and not fit.acceptable:
        warnings.append(
            f"The pairwise judgments contradict each other: the consistency ratio is {fit.ratio:.2f}, above 0.1. "
            f"{fit.worst.a} over {fit.worst.b} is {fit.worst.given:.2f}; the others imply {fit.worst.suggested:.2f}."
        )
    cells = {key: ["({:.3g}, {:.3g}, {:.3g})".format(*cell) for cell in matrix[:, i].T] for i, key in enumerate(keys)}
    table = corners(means, "mean,") | corners(fuzzy, "fuzzy weight,") | {"Weight": values}
    steps = [
        step("Pairwise judgments", "How many times the row's factor outweighs the column's.", keys, cells),
        step("Fuzzy AHP weights", "Each row's geometric mean over the sum of them all, made crisp.", keys, table),
        figures("Consistency", "Above 0.1, the judgments contradict each other.", {"Consistency ratio": fit.ratio}),
    ]
    return Weighting(values, steps, warnings, {"consistency_ratio": fit.ratio})


def _combined(choice: Params, snapshot: Snapshot, crisp: Array) -> Weighting:
    phi, subjective, objective = (
        choice["phi"],
        weigh(choice["subjective"], snapshot, crisp),
        _entropy({}, snapshot, crisp),
    )
    values = phi * subjective.values + (1 - phi) * objective.values
    table = {"Subjective": subjective.values, "Entropy": objective.values, "Weight": values}
    mix = step("Combined weights", f"{phi:g} × subjective + {1 - phi:g} × entropy.", snapshot.keys, table)
    steps = [*subjective.steps, *objective.steps, mix]
    return Weighting(values, steps, subjective.warnings + objective.warnings, subjective.summary)


_ORDER = FactorOrder(
    "order", "Order of importance", "The factors, most important first.", derive=lambda snapshot, _: list(snapshot.keys)
)
_VALUES = FactorNumbers(
    "values",
    "Weights",
    "A number for each factor. They are divided by their sum.",
    complete=True,
    derive=lambda snapshot, _: dict.fromkeys(snapshot.keys, 1),
)
_JUDGMENTS = fuzzy_ahp.Judgments(
    "judgments",
    "Pairwise judgments",
    "How many times the first factor outweighs the second: 1 is equal, 3 moderately more, 9 extremely more, and 0.33 "
    "moderately less. Give none to use the panel's, from a rating round.",
)
_SIMPLE = (
    WeightMethod("roc", "Rank order centroid", "Needs only the factors' order of importance.", (_ORDER,), _roc),
    WeightMethod("equal", "Equal", "Every factor weighs the same.", (), _equal),
    WeightMethod("manual", "Manual", "You give each factor's weight.", (_VALUES,), _manual),
    WeightMethod("entropy", "Entropy", "A factor weighs more the more its ratings vary.", (), _entropy),
    WeightMethod("fuzzy_ahp", "Fuzzy AHP", "From comparing the factors pair by pair.", (_JUDGMENTS,), _fuzzy_ahp),
)
_SUBJECTIVE = Weights(
    "subjective",
    "Subjective weights",
    "The weights that express the team's view.",
    methods={method.key: method for method in _SIMPLE},
    default={"method": "roc"},
)
_PHI = Number("phi", "Subjective share (φ)", "1 uses only the team's view, 0 only entropy.", maximum=1, default=0.5)
_COMBINED = WeightMethod("combined", "Combined", "Blends the team's view with entropy.", (_SUBJECTIVE, _PHI), _combined)

WEIGHT_METHODS = {method.key: method for method in (*_SIMPLE, _COMBINED)}
WEIGHTS = replace(
    _SUBJECTIVE, name="weights", title="Weights", help="How much each factor counts.", methods=WEIGHT_METHODS
)
