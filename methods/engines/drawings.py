"""Plain data for the pictures that belong to particular methods."""

from typing import Any

import numpy as np

from . import mamdani, outranking, probabilistic_fuzzy
from .numeric import Array, plain
from .parameters import LABELS
from .result import Result


def outranking_graph(result: Result, most: int = 60) -> dict[str, Any] | None:
    """Who outranks whom, or None if the method does not say.

    `nodes` are the riskiest `most` groups of rows that outrank each other, each `{level, codes}`, in order of level.
    `edges` are pairs of positions in `nodes`, the riskier first, without those that a longer path implies.
    `incomparable` are the pairs of which neither outranks the other. `levels` and `rows_left_out` are counts.
    """
    if "outranking" not in result.scored.values:
        return None
    return outranking.graph(result.problem.matrix, result.scored["outranking"], most)


def membership_plots(result: Result, code: str | None = None) -> list[dict[str, Any]]:
    """The fuzzy labels that the run used, if any, each as `{title, x, curves: [{label, y}], rating}`.

    With the code of a rated row, occurrence shows that row's rates and `rating` is its place on x; else None.
    """
    plots = _probabilistic_plots(result, code) if result.method == probabilistic_fuzzy.METHOD.key else []
    if result.params["panel"] == "mamdani":
        points = mamdani.UNIVERSE[::4]
        plots.append(_plot("Mamdani labels", points, mamdani.memberships(points, result.params["mamdani_labels"])))
    return plots


def _probabilistic_plots(result: Result, code: str | None) -> list[dict[str, Any]]:
    points, codes = np.arange(1, 11), result.problem.matrix.codes(np.arange(len(result.rated)))
    rates, ratings = np.array(result.params["labels"][0]), [None] * 3
    if code is not None and code in codes:
        row = codes.index(code)
        rates, ratings = result.scored["rates"][:, row], result.scored["whole"][[1, 2, 0], row].tolist()
    degrees = np.exp(probabilistic_fuzzy.log_memberships(np.array([points] * 3), rates, result.params))
    return [
        _plot(title, points, curves, rating)
        for title, curves, rating in zip(probabilistic_fuzzy.INPUTS, degrees, ratings, strict=True)
    ]


def _plot(title: str, points: Array, degrees: Array, rating: int | None = None) -> dict[str, Any]:
    curves = [{"label": label, "y": plain(y)} for label, y in zip(LABELS.values(), degrees.round(6), strict=True)]
    return {"title": title, "x": plain(points.round(6)), "curves": curves, "rating": rating}
