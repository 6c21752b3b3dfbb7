from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models import Factor, FailureMode, Project
from analyses.scales import RatingValue, Scale, Triangle, crisp_of, tidy
from analyses.text import NAME_LENGTH
from experts.models.accounts import User


class Expert(models.Model):
    """Someone whose ratings a project holds. One who came from an imported sheet has no account."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="experts")
    user = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="seats")
    name = models.CharField(max_length=NAME_LENGTH)
    weight = models.FloatField(default=1)
    retired = models.BooleanField(default=False, help_text="Off the panel, but kept for the ratings already given.")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["project", "user"], name="one_seat_per_user"),
            models.UniqueConstraint(fields=["project", "name"], name="one_expert_per_name"),
        ]

    def __str__(self) -> str:
        return self.name


class Round(models.Model):
    """A period of blind rating. Nobody else reads an expert's ratings until it is closed."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="rounds")
    number = models.PositiveIntegerField()
    name = models.CharField(max_length=NAME_LENGTH, blank=True)
    failure_modes = models.ManyToManyField(FailureMode, related_name="rounds")
    shows_previous = models.BooleanField(default=False, help_text="Show the last round's spread, without names.")
    opened_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="one_round_per_number")]

    def __str__(self) -> str:
        return self.name or f"Round {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("round", args=[self.pk])

    @property
    def is_open(self) -> bool:
        return self.closed_at is None


class Rating(models.Model):
    """One expert's rating as given. It keeps its own triangle, so that editing a scale cannot reinterpret it."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="ratings")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="ratings")
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="expert_ratings")
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="expert_ratings")
    term = models.CharField(max_length=20, blank=True, help_text="Empty for a number.")
    # All three are null for “can't judge”.
    low = models.FloatField(null=True)
    middle = models.FloatField(null=True)
    high = models.FloatField(null=True)
    reason = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(fields=["round", "expert", "failure_mode", "factor"], name="one_rating_per_cell")
        ]

    def __str__(self) -> str:
        return str(self.value)

    @property
    def value(self) -> RatingValue | None:
        return self.term or (None if self.middle is None else tidy(self.middle))

    @property
    def triangle(self) -> Triangle | None:
        if self.low is None or self.middle is None or self.high is None:
            return None
        return self.low, self.middle, self.high

    @property
    def crisp(self) -> float | None:
        return crisp_of(self.triangle) if self.triangle else None

    def words(self, scale: Scale) -> str:
        """As people read it. A term that the scale has since dropped or redrawn keeps its key."""
        if self.middle is None:
            return "Can't judge"
        if not self.term:
            return scale.describe(self.middle)
        same = (level for level in scale.terms if (level.key, level.triangle) == (self.term, self.triangle))
        return next((level.label for level in same), self.term)


class Judgment(models.Model):
    """How much more factor `a` matters than factor `b`, as a fuzzy ratio. As blind as its round's ratings."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="judgments")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="judgments")
    a = models.ForeignKey(Factor, models.CASCADE, related_name="+")
    b = models.ForeignKey(Factor, models.CASCADE, related_name="+")
    term = models.CharField(max_length=20)
    low = models.FloatField()
    middle = models.FloatField()
    high = models.FloatField()

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["round", "expert", "a", "b"], name="one_judgment_per_pair")]

    def __str__(self) -> str:
        return self.term

    @property
    def triangle(self) -> Triangle:
        return self.low, self.middle, self.high


class Agreement(models.Model):
    """What the meeting after a round settled for one cell. The worksheet holds the rating in force."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="agreements")
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="agreements")
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="+")
    words = models.TextField(help_text="The rating as it read at the time.")
    reason = models.TextField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["-at", "id"]
        constraints = [
            models.UniqueConstraint(fields=["round", "failure_mode", "factor"], name="one_agreement_per_cell")
        ]

    def __str__(self) -> str:
        return self.words
