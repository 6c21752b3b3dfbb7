"""A project's current data as the snapshot that engines take."""

from analyses.models import Project
from experts.selectors import latest_judgments, latest_opinions
from methods.engines import Factor, Judgment, Opinion, Panelist, Row, Snapshot


def project_snapshot(project: Project) -> Snapshot:
    """Rows come in worksheet order, with their ids. The number of queries is fixed."""
    # Read first, and experts last: whatever an opinion refers to then exists, even while others write.
    voices, judgments = latest_opinions(project), latest_judgments(project)
    stored = list(project.failure_modes.live().values_list("id", "code", "name", "ratings", "failure_counts"))
    factors = list(project.factors.all())
    experts = list(project.experts.all())
    seat = {expert.pk: position for position, expert in enumerate(experts)}
    rows = [
        Row(
            code,
            name,
            agreed={f.key: f.scale.triangle(ratings[f.key]) for f in factors if f.key in ratings},
            opinions={
                f.key: [Opinion(seat[voice.expert_id], voice.triangle, voice.term) for voice in voices[pk, f.pk]]
                for f in factors
                if (pk, f.pk) in voices
            },
            counts=[count for _, count in counts],
            id=pk,
        )
        for pk, code, name, ratings, counts in stored
    ]
    return Snapshot.build(
        [Factor(f.key, f.name, f.lower_is_riskier, (f.scale.minimum, f.scale.maximum)) for f in factors],
        rows,
        [Panelist(expert.name, expert.weight) for expert in experts],
        [Judgment(seat[j.expert_id], j.a.key, j.b.key, (j.low, j.middle, j.high)) for j in judgments],
    )
