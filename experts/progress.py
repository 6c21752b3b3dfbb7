"""How far each expert has got in a round. It counts answers, and tells nothing of what they were."""

from dataclasses import dataclass
from math import comb
from typing import Any

from django.db.models import Count, Exists, F, OuterRef, Q, QuerySet

from analyses.models import Project
from experts.models import Expert, Rating, Round
from experts.seats import everyone_seated, may_rate


@dataclass(frozen=True)
class Progress:
    expert: Expert
    on_panel: bool
    answered: int
    asked: int
    pairs_compared: int
    pairs: int

    @property
    def finished(self) -> bool:
        return self.answered >= self.asked


@dataclass(frozen=True)
class Task:
    """An open round that awaits a user."""

    round: Round
    answered: int
    asked: int

    @property
    def left(self) -> int:
        return self.asked - self.answered


def with_size(rounds: QuerySet[Round]) -> QuerySet[Round]:
    """Adds `size`, the number of failure modes still in the worksheet."""
    return rounds.annotate(size=Count("failure_modes", filter=Q(failure_modes__deleted_at=None))).order_by("-number")


def progress_in(round: Round) -> list[Progress]:
    """Everyone who has answered, and while the round is open everyone who can sign in to do so."""
    factors = round.project.factors.count()
    asked = round.failure_modes.filter(deleted_at=None).count() * factors
    answered = _counts(round.ratings.filter(failure_mode__deleted_at=None), "expert_id")
    compared = _counts(round.judgments.all(), "expert_id")
    return [
        Progress(expert, on_panel, answered.get(expert.pk, 0), asked, compared.get(expert.pk, 0), comb(factors, 2))
        for expert, on_panel in everyone_seated(round.project)
        if expert.pk in answered or expert.pk in compared or (round.is_open and on_panel and expert.user_id)
    ]


def tasks_of(user: Any) -> list[Task]:
    """Unfinished ones first, then the oldest."""
    seat = Expert.objects.filter(project=OuterRef("project"), user=user, retired=False)
    mine = Round.objects.filter(closed_at=None, project__members__user=user)
    found = with_size(mine.annotate(role=F("project__members__role"), has_seat=Exists(seat)))
    rounds: list[Any] = list(found.select_related("project"))
    rounds = [round for round in rounds if may_rate(round.role, round.has_seat)]
    projects = Project.objects.filter(pk__in={round.project_id for round in rounds})
    factors = dict(projects.annotate(count=Count("factors")).values_list("pk", "count"))
    given = Rating.objects.filter(round__in=rounds, expert__user=user, failure_mode__deleted_at=None)
    answered = _counts(given, "round_id")
    tasks = [Task(round, answered.get(round.pk, 0), round.size * factors[round.project_id]) for round in rounds]
    return sorted(tasks, key=lambda task: (not task.left, task.round.opened_at))


def _counts(given: QuerySet[Any], by: str) -> dict[int, int]:
    return dict(given.order_by().values_list(by).annotate(Count("id")))
