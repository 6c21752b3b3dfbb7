"""A project's current data as the snapshot that engines take."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import Any

from analyses import models
from analyses.models import FailureMode, Project
from experts.models import Expert, Round
from experts.models import Judgment as StoredJudgment
from experts.selectors import Voice, latest_judgments, latest_opinions
from methods.engine_factors import engine_factors
from methods.engines import Judgment, Opinion, Panelist, Row, Snapshot

Voices = Mapping[tuple[int, int], Sequence[Voice]]
ROW_FIELDS = ("id", "code", "name", "ratings")


def project_snapshot(project: Project) -> Snapshot:
    """Rows come in worksheet order, with their ids. The number of queries is fixed."""
    # Read first, and experts last: whatever an opinion refers to then exists, even while others write.
    voices, judgments = latest_opinions(round__project=project), latest_judgments(project)
    stored = list(project.failure_modes.live().values_list(*ROW_FIELDS, "failure_counts"))
    return _built(stored, list(project.factors.all()), list(project.experts.all()), voices, judgments)


def rating_snapshots(project_ids: Collection[int]) -> Iterator[tuple[int, Snapshot]]:
    """The snapshots of those projects that have rows, in a fixed number of queries.

    They hold no judgments or failure counts. They come one by one, so that one project's rows are held at a time.
    """
    voices = latest_opinions(round__project__in=project_ids)
    factors, experts = defaultdict(list), defaultdict(list)
    for factor in models.Factor.objects.filter(project__in=project_ids):
        factors[factor.project_id].append(factor)
    for expert in Expert.objects.filter(project__in=project_ids):
        experts[expert.project_id].append(expert)
    rows = FailureMode.objects.live().filter(project__in=project_ids).order_by("project_id", "position", "id")
    for pk, stored in groupby(rows.values_list("project_id", *ROW_FIELDS).iterator(), itemgetter(0)):
        yield pk, _built(((*row[1:], ()) for row in stored), factors[pk], experts[pk], voices)


def round_snapshot(round: Round, reopened: Mapping[int, Collection[str]]) -> Snapshot:
    """Current data as a closed round sees it: its opinions prevail, and the `reopened` ratings are not agreed.

    `reopened` holds factor keys by failure mode id.
    """
    project = round.project
    voices = latest_opinions(round__project=project) | latest_opinions(round=round)
    stored = [
        (pk, code, name, {key: value for key, value in ratings.items() if key not in reopened.get(pk, ())}, ())
        for pk, code, name, ratings in project.failure_modes.live().values_list(*ROW_FIELDS)
    ]
    return _built(stored, list(project.factors.all()), list(project.experts.all()), voices)


def _built(
    stored: Iterable[tuple[Any, ...]],
    factors: Sequence[models.Factor],
    experts: Sequence[Expert],
    voices: Voices,
    judgments: Iterable[StoredJudgment] = (),
) -> Snapshot:
    seat = {expert.pk: position for position, expert in enumerate(experts)}
    columns = [(factor.pk, factor.key, factor.scale) for factor in factors]
    # In words, since the built-in keys mislead: G stands for "good", which is a high risk.
    words = {(key, term.key): term.label for _, key, scale in columns for term in scale.terms}
    rows = [
        Row(
            code,
            name,
            agreed={key: scale.triangle(ratings[key]) for _, key, scale in columns if key in ratings},
            opinions={
                key: [
                    Opinion(seat[voice.expert_id], voice.triangle, words.get((key, voice.term), voice.term))
                    for voice in voices[pk, factor_id]
                ]
                for factor_id, key, _ in columns
                if (pk, factor_id) in voices
            },
            counts=[count for _, count in counts],
            id=pk,
        )
        for pk, code, name, ratings, counts in stored
    ]
    return Snapshot.build(
        engine_factors(factors),
        rows,
        [Panelist(expert.name, expert.weight) for expert in experts],
        [Judgment(seat[j.expert_id], j.a.key, j.b.key, (j.low, j.middle, j.high)) for j in judgments],
    )
