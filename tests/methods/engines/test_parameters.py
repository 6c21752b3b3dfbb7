import json
from contextlib import suppress
from copy import deepcopy

import jsonschema
import pytest

from methods.engines import METHODS, MethodError, ParameterError, Simulation, run, validate
from methods.engines.simulation import settings_schema

from .builders import manual, sheet

SNAPSHOT = sheet([(7, [6, "G"], 3), (2, 9, 4), (5, 5, 5)])
JUDGMENTS = [{"a": a, "b": b, "value": [1, 2, 3]} for a, b in ("SO", "SD", "OD")]
AHP = {"method": "fuzzy_ahp", "judgments": JUDGMENTS}
WEIGHTS = [{"method": "roc"}, manual(S=1, O=1, D=1)["weights"], {"method": "combined", "subjective": AHP}]
ODD = [
    None,
    True,
    0,
    -1,
    1e-320,
    0.5,
    10**9,
    10**400,
    float("nan"),
    float("inf"),
    "",
    "S",
    "\0\ud800",
    [],
    [[]],
    {},
    {"": 1},
]


def nested(depth):
    weights = {"method": "equal"}
    for _ in range(depth):
        weights = {"method": "combined", "subjective": weights}
    return weights


def with_one_value_replaced(value):
    yield from ODD
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        for odd in with_one_value_replaced(value[key]):
            changed = deepcopy(value)
            changed[key] = odd
            yield changed


@pytest.mark.parametrize(
    ("method", "params", "field"),
    [
        ("nonsense", {}, "method"),
        (["rpn"], {}, "method"),
        ("rpn", [], "params"),
        ("rpn", {"weights": {"method": "equal"}}, "weights"),
        ("rpn", {"panel": "mode"}, "panel"),
        ("vikor", {"v": 1.5}, "v"),
        ("vikor", {"v": True}, "v"),
        ("vikor", {"v": "0.5"}, "v"),
        ("prism", {"threshold": float("nan")}, "threshold"),
        ("prism", {"threshold": 10**400}, "threshold"),
        ("electre", {"normalize": 1}, "normalize"),
        ("topsis", {"weights": "equal"}, "weights"),
        ("topsis", {"weights": {"method": "equal", "phi": 1}}, "weights.phi"),
        ("topsis", {"weights": {"method": "manual"}}, "weights.values"),
        ("topsis", {"weights": {"method": "roc", "order": ["S", "S", "D"]}}, "weights.order"),
        ("topsis", {"weights": nested(5000)}, "weights.subjective.method"),
        ("topsis", manual(S=0, O=0, D=0), "weights.values"),
        ("topsis", manual(S=1, O=-1, D=1), "weights.values.O"),
        ("topsis", manual(S=1, O=1), "weights.values.D"),
        ("topsis", manual(S=1, O=1, D=1, X=1), "weights.values.X"),
        ("topsis", {"weights": AHP | {"judgments": JUDGMENTS[:2]}}, "weights.judgments"),
        ("topsis", {"weights": AHP | {"judgments": JUDGMENTS * 2}}, "weights.judgments.3"),
        (
            "topsis",
            {"weights": AHP | {"judgments": [JUDGMENTS[0] | {"value": [3.5, 1.5, 2]}]}},
            "weights.judgments.0.value",
        ),
        ("electre3", {"q": {"O": 3}}, "p.O"),
        ("electre3", {"v": {"S": 1}}, "v.S"),
        ("probabilistic_fuzzy", {"rules": {"LLL": "B"}}, "rules.LLL"),
        ("probabilistic_fuzzy", {"labels": [[2, 3, 6]] * 4}, "labels.1"),
        ("consensus", {"methods": ["consensus"]}, "methods"),
        ("consensus", {"methods": ["rpn", "rpn"]}, "methods"),
    ],
)
def test_a_bad_parameter_is_refused_by_name(method, params, field):
    with pytest.raises(ParameterError) as refusal:
        run(SNAPSHOT, method, params)
    assert refusal.value.field == field


def assert_ranked_or_refused(method, variants):
    validator, ranked = jsonschema.Draft202012Validator(METHODS[method].schema()), 0
    for params in variants:
        try:
            result = run(SNAPSHOT, method, params).to_json()
        except MethodError as refusal:
            assert str(refusal).isprintable()
        else:
            json.dumps(result, allow_nan=False)
            validator.validate(result["params"])
            ranked += 1
    assert ranked


@pytest.mark.parametrize("method", METHODS)
def test_any_odd_value_in_a_methods_own_parameters_is_ranked_or_refused(method):
    params = validate(SNAPSHOT, method)
    params.pop("weights", None)
    assert_ranked_or_refused(method, with_one_value_replaced(params))


@pytest.mark.parametrize("weights", WEIGHTS, ids=lambda weights: weights["method"])
def test_any_odd_value_in_the_shared_parameters_is_ranked_or_refused(weights):
    params = validate(SNAPSHOT, "cocoso", {"weights": weights, "panel": "mamdani"})
    assert_ranked_or_refused("cocoso", with_one_value_replaced(params))


def test_any_odd_simulation_setting_is_taken_or_refused():
    taken = []
    for settings in with_one_value_replaced(Simulation(SNAPSHOT, "topsis", None, {"draws": 5}).settings):
        with suppress(ParameterError):
            taken.append(Simulation(SNAPSHOT, "topsis", None, settings))
    assert taken
    for simulation in taken:
        jsonschema.validate(simulation.settings, settings_schema())
        json.dumps(simulation.run().to_json(), allow_nan=False)


@pytest.mark.parametrize("method", METHODS.values(), ids=list(METHODS))
def test_a_declaration_is_complete_and_its_schema_is_sound(method):
    declared = json.loads(json.dumps(method.to_json()))
    jsonschema.Draft202012Validator.check_schema(declared["parameters"])
    assert method.rewards.endswith(".") and method.source and method.score_name
    assert all(parameter.title and parameter.help for parameter in method.parameters)
    assert list(validate(SNAPSHOT, method.key, {"panel": "mamdani"})) == list(declared["parameters"]["properties"])
