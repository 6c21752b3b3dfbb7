"""The probabilistic fuzzy system of Cardiel-Ortega and Baeza-Serrato 2024, sections 3.4–3.8.

It works in logarithms, because a high failure rate makes every Poisson probability on 1–10 underflow.
"""

import math
from typing import Any

import numpy as np

from .dominance import check_dominance
from .errors import listing
from .matrix import Matrix
from .method import Method, Report, Scored
from .numeric import Array, competition_ranks, plain, reaches, round_half_up
from .parameters import LABELS, Choice, Params, Rules, Table
from .snapshot import SOD
from .steps import Step, figures, step

INPUTS = ("Occurrence", "Detection", "Severity")
LOWEST_OWN_RATE = 2
# Table 8, R1 to R27: the labels of O, D and S, then the outcome. R19's misprinted "B" is L.
PAPER_RULES = dict.fromkeys(("LLL", "LLM", "LLH", "LML", "LMH", "LHL", "LHM", "MLL", "HLL"), "L")
PAPER_RULES |= dict.fromkeys(("LMM", "MLM", "MLH", "MML", "MMM", "MMH", "MHL", "MHM", "HMM"), "M")
PAPER_RULES |= dict.fromkeys(("LHH", "MHH", "HLM", "HLH", "HML", "HMH", "HHL", "HHM", "HHH"), "H")
_LOG_FACTORIAL = np.array([math.lgamma(x + 1) for x in range(11)])


def own_rates(matrix: Matrix, params: Params) -> Array:
    """Which rows have occurrence rates from their own history."""
    return (matrix.snapshot.mean_counts[matrix.rows] >= LOWEST_OWN_RATE) & (params["rates"] == "own")


def rates(matrix: Matrix, params: Params) -> Array:
    """λ for Low, Medium and High, (3, rows)."""
    mean = matrix.snapshot.mean_counts[matrix.rows]
    own = np.array([round_half_up(mean - np.sqrt(mean)), mean, round_half_up(mean + np.sqrt(mean))])
    return np.where(own_rates(matrix, params), own, np.array(params["labels"][0])[:, None])


def log_memberships(whole: Array, lambdas: Array, params: Params) -> Array:
    """For whole ratings of S, O and D, an array of (input, label, …) with the inputs in the paper's order O, D, S."""
    s, o, d = whole
    x = np.arange(11)
    choose = _LOG_FACTORIAL[10] - _LOG_FACTORIAL - _LOG_FACTORIAL[::-1]
    poisson = [o * np.log(rate) - rate - _LOG_FACTORIAL[o] for rate in lambdas]
    binomials = [
        [(choose + x * math.log(p) + (10 - x) * math.log1p(-p))[rating] for p in chances]
        for rating, chances in ((d, params["labels"][1]), (s, params["labels"][2]))
    ]
    return np.array([poisson, *binomials])


def _log_strength(logs: Array, case: str) -> Array:
    o, d, s = (list(LABELS).index(letter) for letter in case)
    return logs[0, o] + logs[1, d] + logs[2, s]


def score(matrix: Matrix, params: Params) -> Scored:
    whole, lambdas = round_half_up(matrix.crisp).astype(np.intp), rates(matrix, params)
    logs = log_memberships(whole, lambdas, params)
    strongest = np.full((3, *whole.shape[1:]), -np.inf)
    for case, outcome in params["rules"].items():
        label = strongest[list(LABELS).index(outcome)]
        np.maximum(label, _log_strength(logs, case), out=label)
    shares = np.exp(strongest - strongest.max(axis=0))
    shares /= shares.sum(axis=0)
    centroid = (shares * matrix.per_factor(params["labels"][3])).sum(axis=0)
    return Scored(centroid, {"whole": whole, "rates": lambdas, "logs": logs, "strongest": strongest, "shares": shares})


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    own, mean = own_rates(matrix, params), matrix.snapshot.mean_counts[matrix.rows]
    cautions = {
        "Under 2 failures per period the occurrence labels collapse, so the shared rates are used for {}.": (
            (mean < LOWEST_OWN_RATE) & (params["rates"] == "own")
        ),
        "Over 10 failures per period every occurrence rating looks low, which understates {}. "
        "Count over shorter periods, or use the shared rates.": own & (mean > 10),
        "Occurrence is judged against their own failure history for {}, so their scores are not comparable with other "
        "rows'. The shared rates make them so.": own & (len(matrix) > 1),
    }
    # Among labels that are equally strong, the riskier names the class.
    label = 2 - reaches(scored["shares"], scored["shares"].max(axis=0))[::-1].argmax(axis=0)
    strengths = {title.lower(): np.exp(logs) for title, logs in zip(LABELS.values(), scored["strongest"], strict=True)}
    return Report(
        details={
            "class": np.array(list(LABELS))[label],
            **strengths,
            "rates": plain(scored["rates"].T),
            "own_rates": own,
        },
        warnings=_reversals(matrix, scored)
        + [text.format(listing(matrix.codes(rows))) for text, rows in cautions.items() if rows.any()],
    )


def _reversals(matrix: Matrix, scored: Scored) -> list[str]:
    found = check_dominance(matrix.crisp, competition_ranks(scored.scores), examples=1)
    if not found.violations:
        return []
    riskier, milder = matrix.codes(np.array(found.examples[0]))
    others = f" In all, {found.violations:,} pairs are the wrong way round." if found.violations > 1 else ""
    return [
        f"{riskier} ranks below {milder}, although it is rated at least as high on every factor: "
        f"this method can lower a score when a rating rises.{others}"
    ]


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    logs, strongest, titles = scored["logs"][..., row], scored["strongest"][:, row], list(LABELS.values())
    s, o, d = scored["whole"][:, row]
    fired: list[tuple[str, list[Any]]] = []
    for number, case in enumerate(PAPER_RULES, 1):
        outcome, strength = params["rules"][case], _log_strength(logs, case)
        decides = strength == strongest[list(LABELS).index(outcome)]
        fired.append((f"R{number}", [*(LABELS[letter] for letter in case + outcome), np.exp(strength), decides]))
    source = "this failure mode's own history" if own_rates(matrix, params)[row] else "the rates that all rows share"
    names = [f"{name} {rating}" for name, rating in zip(INPUTS, (o, d, s), strict=True)]
    return [
        step("Occurrence rates", f"The Poisson rates come from {source}.", titles, {"λ": scored["rates"][:, row]}),
        step(
            "Memberships",
            "The probability of each whole rating under each label: Poisson for occurrence, binomial for the others.",
            titles,
            zip(names, np.exp(logs), strict=True),
        ),
        step(
            "Rules that fired",
            "A rule's strength is the product of its three probabilities; the strongest come first.",
            [*INPUTS, "Then risk is", "Strength", "Strongest for its outcome"],
            sorted(fired, key=lambda rule: -rule[1][4]),
        ),
        step(
            "Aggregation",
            "Each outcome takes the strength of its strongest rule.",
            titles,
            {"Strength": np.exp(strongest), "Share": scored["shares"][:, row], "Centre": params["labels"][3]},
        ),
        figures("Centroid", "The mean of the centres, weighted by those shares.", {"Score": scored.scores[row]}),
    ]


METHOD = Method(
    key="probabilistic_fuzzy",
    title="Probabilistic fuzzy",
    rewards="Applies 27 if-then rules to how probably each rating is low, medium or high; occurrence counts most.",
    source="Cardiel-Ortega and Baeza-Serrato 2024, doi 10.3390/pr12061197",
    score_name="Fuzzy risk",
    own_parameters=(
        Choice(
            "rates",
            "Occurrence rates",
            "A failure history can set a row's own rates. Shared rates make the rows comparable with each other.",
            choices={"own": "From each row's history", "shared": "The same for every row"},
            default="own",
        ),
        Table(
            "labels",
            "Labels",
            "What Low, Medium and High mean: a Poisson rate, two binomial probabilities, and the score's centres.",
            rows=("Occurrence rate (λ)", "Detection probability", "Severity probability", "Score centre"),
            columns=tuple(LABELS.values()),
            bounds=((0.01, 100), (0.001, 0.999), (0.001, 0.999), (0, 10)),
            default=[[2, 3.68, 6], [0.3, 0.6, 0.9], [0.35, 0.65, 0.95], [3, 5, 8]],
        ),
        Rules(
            "rules",
            "Rules",
            "The risk for each combination of the labels of occurrence, detection and severity.",
            inputs=INPUTS,
            default={case: PAPER_RULES[case] for case in Rules.cases},
        ),
    ),
    needs=SOD,
    scale="ten",
    monotone=False,
    rowwise=True,
    score=score,
    report=report,
    explain=explain,
    seconds=lambda rows, distinct, factors: rows * 3e-7,
    ceiling=lambda matrix: 10,
)
