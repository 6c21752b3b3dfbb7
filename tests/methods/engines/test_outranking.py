"""Both ELECTRE methods beside a literal, row-by-row reading of their definitions."""

from itertools import permutations

import numpy as np
import pytest

from methods.engines import NotApplicable, electre, is_heavy, outranking_graph, run, validate
from methods.engines.outranking import peel

from .builders import EQUAL, case, manual, random_rows, sheet

EPSILON = 1e-9


def literal_levels(relation):
    reach = relation | np.eye(len(relation), dtype=bool)
    for k in range(len(reach)):
        reach = reach | (reach[:, [k]] & reach[k])
    levels, left = np.zeros(len(reach), dtype=int), set(range(len(reach)))
    while left:
        unbeaten = [b for b in left if not any(reach[a, b] and not reach[b, a] for a in left)]
        levels[unbeaten] = levels.max() + 1
        left -= set(unbeaten)
    return levels.tolist()


def literal_electre(y, weights):
    pairs = list(permutations(range(len(y)), 2))
    c = {(a, b): weights[y[a] >= y[b] - EPSILON].sum() for a, b in pairs}
    d = {(a, b): max(0, *(y[b] - y[a])) / (np.abs(y[a] - y[b]).max() or 1) for a, b in pairs}
    needed, allowed = np.mean(list(c.values())), np.mean(list(d.values()))
    relation = np.zeros((len(y), len(y)), dtype=bool)
    for pair in pairs:
        relation[pair] = c[pair] >= needed - EPSILON and d[pair] <= allowed + EPSILON
    return relation


def literal_credibility(a, b, weights, vetoes):
    concordance = sum(w * min(1, max(0, (2 - (y - x)) / 1.5)) for x, y, w in zip(a, b, weights, strict=True))
    credibility = concordance
    for x, y, veto in zip(a, b, vetoes, strict=True):
        discordance = min(1, max(0, (y - x - 2) / (veto - 2))) if veto else 0
        if discordance > concordance + EPSILON:
            credibility *= (1 - discordance) / (1 - concordance)
    return credibility


def literal_distillation(sigma, pick):
    classes, left = np.zeros(len(sigma), dtype=int), list(range(len(sigma)))
    while left:
        rows, level = left, max((sigma[pair] for pair in permutations(left, 2)), default=0)
        while True:
            below = level - (0.3 - 0.15 * level) - EPSILON
            level = max((sigma[pair] for pair in permutations(rows, 2) if sigma[pair] < below), default=0)
            beats = (sigma > level + EPSILON) & (sigma > sigma.T + 0.3 - 0.15 * sigma + EPSILON)
            quality = {a: int(beats[a, rows].sum()) - int(beats[rows, a].sum()) for a in rows}
            rows = [a for a in rows if quality[a] == pick(quality.values())]
            if len(rows) == 1 or level <= EPSILON:
                break
        classes[rows] = classes.max() + 1
        left = [a for a in left if a not in rows]
    return classes


def rows_with_twins(seed):
    rows = random_rows(3 + seed % 14, seed)
    return (np.array(rows) / (1 + seed % 3)).tolist() + [[x / (1 + seed % 3) for x in rows[0]]] * (seed % 4)


@pytest.mark.parametrize("seed", range(20))
def test_levels_of_any_relation(seed):
    relation = np.random.default_rng(seed).random((25, 25)) < 0.02 + seed / 200
    assert peel(relation)[1].tolist() == literal_levels(relation)


@pytest.mark.parametrize("seed", range(30))
def test_electre_follows_its_definition(seed):
    rows, normalize = np.array(rows_with_twins(seed)), seed % 5 == 0
    result = run(sheet(rows.tolist()), "electre", {"normalize": normalize} | (EQUAL if seed % 2 else {}))
    weights = np.array(list(result.weights.values()))
    relation = literal_electre(rows / (np.linalg.norm(rows, axis=0) if normalize else 1) * weights, weights)
    assert result.details["outranks"] == [[f"FM{b + 1}" for b in np.flatnonzero(line)] for line in relation]
    assert result.details["level"] == literal_levels(relation)
    assert (result.scores + result.details["level"] == result.summary["levels"] + 1).all()


@pytest.mark.parametrize("seed", range(60))
def test_electre3_follows_its_definition(seed):
    rows, vetoes = rows_with_twins(seed), [(4, None, None), (None, None, None), (3, 5, 4)][seed // 20]
    weighting = [{}, EQUAL, manual(S=3, O=15, D=2)][seed // 2 % 3]
    result = run(sheet(rows), "electre3", {"v": dict(zip("SOD", vetoes, strict=True)), **weighting})
    sigma = np.array([[literal_credibility(a, b, result.weights.values(), vetoes) for b in rows] for a in rows])
    down, up = literal_distillation(sigma, max), literal_distillation(sigma, min)
    assert result.details["descending"] == down.tolist()
    assert result.details["ascending"] == (up.max() + 1 - up).tolist()
    assert result.details["level"] == literal_levels((down[:, None] <= down) & (up[:, None] >= up))


def test_electre_gives_the_same_when_it_cannot_keep_its_indices(monkeypatch):
    snapshot = sheet(random_rows(400))
    kept = run(snapshot, "electre")
    monkeypatch.setattr(electre, "KEPT_ROWS", 10)
    assert run(snapshot, "electre").details == kept.details
    assert "outranks" not in kept.details


def test_a_veto_stops_a_far_less_severe_row_from_outranking():
    snapshot, weights = sheet([(10, 1, 1), (2, 9, 9)]), manual(S=1, O=5, D=5)
    assert run(snapshot, "electre3", weights | {"v": None}).ranks.tolist() == [2, 1]
    assert run(snapshot, "electre3", weights).ranks.tolist() == [1, 1]


def test_electre3_scales_its_default_thresholds():
    params = validate(sheet([(1, 2, 3)], scale=(1, 100)), "electre3", {"q": {"D": 1}})
    assert params["q"] == {"S": 5.5, "O": 5.5, "D": 1}
    assert params["v"] == {"S": 44, "O": None, "D": None}


def test_the_graph_of_the_clutch_case():
    weights = {"method": "combined", "subjective": manual(O=0.187, S=0.549, D=0.264)["weights"]}
    result = run(case("clutch.csv"), "electre", {"weights": weights})
    graph = outranking_graph(result)
    names = ["".join(node["codes"])[2:] for node in graph["nodes"]]
    assert (names, [node["level"] for node in graph["nodes"]]) == (list("6312574"), [1, 2, 3, 4, 4, 4, 5])
    assert [names[a] + names[b] for a, b in graph["edges"]] == ["63", "31", "12", "15", "17", "54", "74"]
    assert [names[a] + names[b] for a, b in graph["incomparable"]] == ["25", "27", "24", "57"]
    assert result.details["incomparable"][1] == ["CM4", "CM5", "CM7"]
    assert outranking_graph(result, most=3)["rows_left_out"] == 4
    assert outranking_graph(run(case("clutch.csv"), "rpn")) is None


def test_too_many_distinct_rows_are_refused_before_any_ranking():
    rows = np.random.default_rng(0).uniform(1, 10, (10_001, 3)).tolist()
    large, larger = sheet(rows[:5_000]), sheet(rows)
    assert is_heavy(sheet(rows[:10_000]), "electre") and not is_heavy(larger, "topsis")
    with pytest.raises(NotApplicable, match=r"limit is 3,000 rows .* There are 5,000"):
        validate(large, "electre3")
    with pytest.raises(NotApplicable, match="limit is 10,000 rows"):
        validate(larger, "electre")
    assert "electre" not in validate(larger, "consensus")["methods"]
