"""Imports a panel's ratings as a closed round, creating the experts and failure modes that are missing."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from analyses.changelog import Log, changing
from analyses.models import Project
from analyses.row_values import merged_ratings
from analyses.services.imports import Report, WorksheetPlan
from analyses.sheets import Sheet
from analyses.sheets.grid import as_text, quoted
from analyses.text import NAME_LENGTH
from analyses.wording import counted, listing
from experts.models import Expert, Rating, Round
from experts.services.panel import MAX_WEIGHT
from experts.services.rounds import next_number

MAX_RATINGS = 300_000
MAX_EXPERTS = 200
BATCH = 2000


def import_ratings(project: Project, user: Any, sheet: Sheet) -> Report:
    """All of it or nothing."""
    with changing(project, user) as log:
        plan = RatingsPlan(project, sheet)
        plan.save(log)
    return plan.report


class RatingsPlan:
    def __init__(self, project: Project | None, sheet: Sheet) -> None:
        self.sheet = sheet
        self.total = sum(len(ratings) for row in sheet.rows for ratings in row.opinions.values())
        self._check_size()
        self.worksheet = WorksheetPlan(project, sheet, only_add=True)
        self.report = replace(self.worksheet.report, kind="ratings")
        self.report.effects.insert(
            0, f"{counted(self.total, 'rating')} by {counted(len(sheet.experts), 'expert')} become a closed round."
        )
        self.old_weights: dict[str, float] = {}
        self.experts = self._seat_experts(project)
        self._check_rows()

    def _check_size(self) -> None:
        if not self.sheet.experts:
            fault = (
                "The sheet names no experts. It needs a column “Expert”, or a column for each expert under each "
                "factor. Import agreed ratings as a worksheet."
            )
        elif not self.total:
            fault = " ".join(["No rating could be read.", *self.sheet.warnings[:3]])
        elif self.total > MAX_RATINGS or len(self.sheet.experts) > MAX_EXPERTS:
            fault = f"One import takes at most {MAX_RATINGS:,} ratings by {MAX_EXPERTS} experts."
        elif long := [name for name in self.sheet.experts if len(name) > NAME_LENGTH]:
            fault = f"The expert's name {quoted(long[0])} is longer than {NAME_LENGTH} characters."
        elif heavy := [name for name, weight in self.sheet.experts.items() if (weight or 0) > MAX_WEIGHT]:
            fault = f"The weight of {quoted(heavy[0])} is above {MAX_WEIGHT:,}. Divide all the weights alike."
        else:
            return
        raise ValidationError({"file": fault})

    def _seat_experts(self, project: Project | None) -> dict[str, Expert]:
        """By their names in the sheet, which match in any letter case."""
        seated = {expert.name.casefold(): expert for expert in project.experts.all()} if project else {}
        experts = {}
        for name, weight in self.sheet.experts.items():
            expert = experts[name] = seated.get(name.casefold()) or Expert(name=name)
            if weight is None or weight == expert.weight:
                continue
            if expert.pk:
                self.report.effects.append(
                    f"The weight of {name} changes from {as_text(expert.weight)} to {as_text(weight)}."
                )
                self.old_weights[name] = expert.weight
            expert.weight = weight
        if new := [name for name, expert in experts.items() if expert.pk is None]:
            self.report.effects.append(f"New on the panel, without an account: {listing(new, 12)}.")
        return experts

    def _check_rows(self) -> None:
        overruled = []
        for given, row, report in zip(self.sheet.rows, self.worksheet.rows, self.report.rows, strict=True):
            for ratings in given.opinions.values():
                try:
                    merged_ratings({}, ratings, self.worksheet.scales)
                except ValidationError as error:
                    raise ValidationError({"file": f"Row {given.line}, {error.messages[0]}"}) from error
            if any(key in row.ratings for ratings in given.opinions.values() for key in ratings):
                overruled.append(row.code)
            report.remark = "; ".join(
                f"{key}: {' '.join(as_text(ratings.get(key, '–')) for ratings in given.opinions.values())}"
                for key in self.sheet.factor_keys
                if given.opinions
            )
        if overruled:
            self.report.warnings.append(
                f"There are agreed ratings for {listing(overruled)}. Rankings keep using those until they are cleared."
            )

    def save(self, log: Log) -> None:
        project = log.project
        self.worksheet.save(log)
        for name, expert in self.experts.items():
            if expert.pk is None:
                expert.project = project
                expert.save()
                log.add("expert.added", expert, after={"weight": expert.weight})
            elif name in self.old_weights:
                expert.save(update_fields=["weight"])
                log.add("expert.updated", expert, {"weight": self.old_weights[name]}, {"weight": expert.weight})
        now = timezone.now()
        closed = Round.objects.create(project=project, number=next_number(project), opened_at=now, closed_at=now)
        closed.failure_modes.add(*self.worksheet.rows)
        ratings = self._ratings(closed)
        while batch := list(islice(ratings, BATCH)):
            Rating.objects.bulk_create(batch)
        log.add("round.imported", closed, after={"experts": len(self.experts), "ratings": self.total})
        self.report.round_id = closed.pk

    def _ratings(self, closed: Round) -> Iterator[Rating]:
        factors = {factor.key: factor for factor in closed.project.factors.all()}
        for given, row in zip(self.sheet.rows, self.worksheet.rows, strict=True):
            for name, ratings in given.opinions.items():
                for key, value in ratings.items():
                    low, middle, high = factors[key].scale.triangle(value)
                    yield Rating(
                        round_id=closed.pk,
                        expert_id=self.experts[name].pk,
                        failure_mode_id=row.pk,
                        factor_id=factors[key].pk,
                        term=value if isinstance(value, str) else "",
                        low=low,
                        middle=middle,
                        high=high,
                    )
