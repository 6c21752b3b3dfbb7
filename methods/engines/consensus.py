"""The mean rank under several methods."""

from collections.abc import Iterator, Mapping

import numpy as np

from .errors import NotApplicable
from .matrix import Matrix
from .method import Method, Report, Scored
from .numeric import mid_ranks, plain
from .parameters import MethodList, Params
from .problem import Problem, clean_params
from .snapshot import Snapshot
from .steps import Step, step

DEFAULT_METHODS = ("rpn", "action_priority", "prism", "topsis", "cocoso", "electre")


def declare(available: Mapping[str, Method]) -> Method:
    """The consensus of any of these methods, each with its own defaults and the consensus's weights."""

    def members(params: Params) -> list[Method]:
        return [available[key] for key in params["methods"]]

    def views(matrix: Matrix, params: Params) -> Iterator[tuple[Method, Matrix, Params]]:
        for member in members(params):
            own = clean_params(matrix.snapshot, member, None)
            yield member, member.view(matrix, own), own

    def applicable(snapshot: Snapshot, earlier: Params) -> list[str]:
        panel: Params = {name: earlier[name] for name in ("panel", "mamdani_labels") if name in earlier}
        return [key for key in DEFAULT_METHODS if _applies(snapshot, available[key], panel)]

    def check(matrix: Matrix, params: Params) -> None:
        for member, view, own in views(matrix, params):
            member.check_matrix(view, own)

    def score(matrix: Matrix, params: Params) -> Scored:
        each = {member.key: member.score(view, own) for member, view, own in views(matrix, params)}
        ranks = np.array([mid_ranks(available[key].ranks(scored)) for key, scored in each.items()])
        # A member that overflowed spoils the mean, and the run is refused as its own would be.
        finite = all(np.isfinite(scored.scores).all() for scored in each.values())
        return Scored(ranks.mean(axis=0) if finite else ranks[0] * np.nan, {"ranks": ranks, "each": each})

    def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
        warnings = [
            f"{member.title}: {warning}"
            for member, view, own in views(matrix, params)
            for warning in member.report(view, own, scored["each"][member.key]).warnings
        ]
        ranks = [dict(zip(params["methods"], row, strict=True)) for row in plain(scored["ranks"].T)]
        return Report({"ranks": ranks}, warnings=warnings)

    def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
        lines = {
            member.title: [scored["each"][member.key].scores[row], rank]
            for member, rank in zip(members(params), scored["ranks"][:, row], strict=True)
        }
        text = "Tied rows take the middle of the places that they share, and the score is the mean of these ranks."
        return [step("Rank under each method", text, ["Score", "Mid-rank"], lines)]

    return Method(
        key="consensus",
        title="Consensus",
        rewards="Puts first what ranks high under several methods at once.",
        source="The mean of mid-ranks, as in a Borda count",
        score_name="Mean rank",
        higher_is_riskier=False,
        own_parameters=(
            MethodList(
                "methods",
                "Methods",
                "Each runs with its defaults and the weights chosen here. By default, those that apply of RPN, "
                "action priority, PRISM, TOPSIS, CoCoSo and ELECTRE.",
                choices={key: method.title for key, method in available.items()},
                derive=applicable,
            ),
        ),
        weighted=True,
        monotone=False,
        score=score,
        report=report,
        explain=explain,
        check=check,
        all_factors=lambda params: any(not member.needs for member in members(params)),
        members=members,
        ceiling=len,
    )


def _applies(snapshot: Snapshot, method: Method, params: Params) -> bool:
    try:
        Problem.of(snapshot, method, params)
    except NotApplicable:
        return False
    return True
