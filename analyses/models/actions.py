from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models.failure_modes import FailureMode
from analyses.text import NAME_LENGTH


class ActionQuerySet(models.QuerySet["Action"]):
    def live(self) -> "ActionQuerySet":
        """Without those of deleted rows."""
        return self.filter(failure_mode__deleted_at=None)

    def unfinished(self) -> "ActionQuerySet":
        return self.filter(status__in=Action.UNFINISHED)

    def overdue(self) -> "ActionQuerySet":
        return self.unfinished().filter(due_date__lt=timezone.localdate())


class Action(models.Model):
    """Work that is meant to lower a failure mode's risk. Its re-rating changes the row only when it is applied."""

    class Status(models.TextChoices):
        OPEN = "open"
        IN_PROGRESS = "in_progress", "In progress"
        DONE = "done"
        CANCELLED = "cancelled"

    UNFINISHED = (Status.OPEN, Status.IN_PROGRESS)

    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="actions")
    description = models.TextField(blank=True)
    owner = models.CharField(max_length=NAME_LENGTH, blank=True, help_text="Who is responsible, member or not.")
    assignee = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="actions",
        help_text="The owner's account, where the owner is a member.",
    )
    due_date = models.DateField(null=True, blank=True)
    status = models.CharField(max_length=12, choices=Status, default=Status.OPEN)
    evidence = models.TextField(blank=True)
    ratings_after = models.JSONField(default=dict, blank=True, help_text="The re-rating, by factor key.")
    applied_at = models.DateTimeField(null=True, blank=True, help_text="When the re-rating went into the worksheet.")
    ratings_before = models.JSONField(
        default=dict, blank=True, help_text="The row's ratings in use just before that, as numbers by factor key."
    )
    version = models.PositiveIntegerField(default=1)

    objects = ActionQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.description[:80]

    def get_absolute_url(self) -> str:
        return reverse("action", args=[self.pk])

    @property
    def is_overdue(self) -> bool:
        return self.status in self.UNFINISHED and self.due_date is not None and self.due_date < timezone.localdate()
