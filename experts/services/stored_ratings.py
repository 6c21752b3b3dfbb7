"""Every rating that a project holds on one factor, and how to carry them all over to another scale."""

from collections import Counter
from collections.abc import Callable
from functools import cache, cached_property

from django.db.models import Count, QuerySet, TextField, Value
from django.db.models.functions import Concat

from analyses.changelog import Log
from analyses.models import Action, Factor, FailureMode
from analyses.row_values import state_of
from analyses.scale_checks import summary
from analyses.scale_conversion import CLEAR, KEEP, Conversion
from analyses.scales import RatingValue, tidy
from analyses.services.bulk import save_all
from experts.models import Agreement, OriginalRating, Rating

BATCH = 500
EARLIER = " (on an earlier scale)"
Outcome = Callable[[RatingValue], RatingValue | None]


class StoredRatings:
    """Deleted rows count too, since they can be restored. An open round's ratings are never read."""

    def __init__(self, factor: Factor) -> None:
        self.factor, self.key, self.scale = factor, factor.key, factor.scale
        self.rows = list(factor.project.failure_modes.filter(ratings__has_key=self.key))
        actions = Action.objects.filter(failure_mode__project=factor.project).select_related("failure_mode")
        rated = actions.filter(ratings_after__has_key=self.key) | actions.filter(ratings_before__has_key=self.key)
        self.actions = list(rated)
        self.opinions: QuerySet[Rating] = factor.expert_ratings.filter(
            round__closed_at__isnull=False, middle__isnull=False
        )

    @cached_property
    def agreed(self) -> Counter[RatingValue]:
        return Counter(row.ratings[self.key] for row in self.rows)

    @cached_property
    def in_actions(self) -> Counter[RatingValue]:
        both = (ratings for action in self.actions for ratings in (action.ratings_after, action.ratings_before))
        return Counter(ratings[self.key] for ratings in both if self.key in ratings)

    @cached_property
    def by_experts(self) -> Counter[RatingValue]:
        counts: Counter[RatingValue] = Counter()
        for term, middle, count in self.opinions.order_by().values_list("term", "middle").annotate(Count("id")):
            counts[term or tidy(middle)] += count
        return counts

    @property
    def values(self) -> list[RatingValue]:
        return sorted({*self.agreed, *self.in_actions, *self.by_experts}, key=lambda v: (self.scale.crisp(v), str(v)))

    def rows_losing_panel(self, conversion: Conversion) -> set[int]:
        """Where keeping would drop only some ratings. The rest, or an older round's, would misstate the risk."""
        invalid = {value for value in self.values if conversion.outcome(value, KEEP) is None}
        agreed = {row.pk for row in self.rows if row.ratings[self.key] in invalid}
        given = self.opinions.values_list("failure_mode_id", "term", "middle").order_by().distinct()
        return {pk for pk, term, middle in given if pk in agreed or (term or middle) in invalid}

    def carry_over(self, conversion: Conversion, choice: str, log: Log) -> None:
        outcome = cache(lambda value: conversion.outcome(value, choice))
        self._carry_opinions(conversion, outcome, choice)
        self._carry_rows(conversion, outcome, log)
        self._carry_actions(conversion, outcome, choice, log)
        self._mark_agreements()

    def _carry_rows(self, conversion: Conversion, outcome: Outcome, log: Log) -> None:
        changed: list[FailureMode] = []
        for row in self.rows:
            before, value = state_of(row), row.ratings[self.key]
            row.ratings = self._with(row.ratings, outcome(value))
            if self.key == "RI" and (outcome(value) != value or conversion.new.maximum != self.scale.maximum):
                row.repairability_grades = []  # they no longer add up to the index
            if state_of(row) != before:
                log.add("failure_mode.updated", row, before, state_of(row), failure_mode=row)
            # Even an unchanged number gets a new version: an edit made on the old scale must not land on the new one.
            changed.append(row)
        save_all(changed, ["ratings", "repairability_grades"])

    def _carry_actions(self, conversion: Conversion, outcome: Outcome, choice: str, log: Log) -> None:
        for action in self.actions:
            before = {"ratings_after": action.ratings_after, "ratings_before": action.ratings_before}
            if self.key in action.ratings_after:
                action.ratings_after = self._with(action.ratings_after, outcome(action.ratings_after[self.key]))
            if self.key in action.ratings_before:
                number = conversion.outcome_as_number(action.ratings_before[self.key], choice)
                action.ratings_before = self._with(action.ratings_before, number)
            after = {field: getattr(action, field) for field in before}
            log.add("action.updated", action, before, after, failure_mode=action.failure_mode)
        save_all(self.actions, ["ratings_after", "ratings_before"])

    def _carry_opinions(self, conversion: Conversion, outcome: Outcome, choice: str) -> None:
        emptied = self.rows_losing_panel(conversion) if choice == KEEP else set()
        ids = list(self.opinions.values_list("id", flat=True))
        for start in range(0, len(ids), BATCH):
            originals, changed, cleared = [], [], []
            for rating in Rating.objects.filter(pk__in=ids[start : start + BATCH]).select_related("original"):
                given = rating.term or tidy(rating.middle or 0)
                value = None if choice == CLEAR or rating.failure_mode_id in emptied else outcome(given)
                if value is not None and not conversion.affects(given):
                    continue
                original = getattr(rating, "original", None) or self._original(rating, given)
                if original.pk is None:
                    originals.append(original)
                if value is None:
                    cleared.append(rating.pk)
                    continue
                rating.term = value if isinstance(value, str) else ""
                rating.low, rating.middle, rating.high = conversion.new.triangle(value)
                # Wherever the rating is shown, its reason is too.
                note = f"[Given as {original.label} on an earlier scale: {original.scale}.]"
                rating.reason = f"{original.reason} {note}".lstrip()
                changed.append(rating)
            OriginalRating.objects.bulk_create(originals)
            fields = ["term", "low", "middle", "high", "reason"]
            Rating.objects.bulk_create(changed, update_conflicts=True, unique_fields=["id"], update_fields=fields)
            Rating.objects.filter(pk__in=cleared).delete()

    def _mark_agreements(self) -> None:
        """A cleared cell is no longer settled. The change log keeps what the meeting agreed, and why."""
        agreements = Agreement.objects.filter(factor=self.factor)
        agreements.exclude(failure_mode__ratings__has_key=self.key).delete()
        marked = Concat("words", Value(EARLIER), output_field=TextField())
        agreements.exclude(words__endswith=EARLIER).update(words=marked)

    def _original(self, rating: Rating, given: RatingValue) -> OriginalRating:
        return OriginalRating(
            round_id=rating.round_id,
            expert_id=rating.expert_id,
            failure_mode_id=rating.failure_mode_id,
            current_id=rating.pk,
            factor=self.key,
            scale=summary(self.scale) + (", lower is riskier" if self.factor.lower_is_riskier else ""),
            term=rating.term,
            label=self.scale.describe(given),
            triangle=rating.triangle,
            reason=rating.reason,
        )

    def _with(self, ratings: dict[str, RatingValue], value: RatingValue | None) -> dict[str, RatingValue]:
        others = {key: rating for key, rating in ratings.items() if key != self.key}
        return others if value is None else others | {self.key: value}
