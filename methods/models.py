from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models import Project


class Run(models.Model):
    """A ranking with the data and parameters that it came from, so that it can be explained and repeated."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    UNFINISHED = (Status.QUEUED, Status.RUNNING)

    project = models.ForeignKey(Project, models.CASCADE, related_name="runs")
    method = models.CharField(max_length=40)
    params = models.JSONField(default=dict, blank=True)
    simulation = models.JSONField(null=True, blank=True)
    snapshot = models.JSONField()
    data_version = models.PositiveIntegerField()
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED)
    progress = models.FloatField(default=0)
    result = models.JSONField(null=True, blank=True)
    error = models.TextField(blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="runs")
    created_at = models.DateTimeField(default=timezone.now)
    finished_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Run {self.pk} ({self.method})"

    def get_absolute_url(self) -> str:
        return reverse("simulation" if self.simulation else "run", args=[self.pk])

    @property
    def is_stale(self) -> bool:
        """Whether the worksheet or its ratings have changed since."""
        return self.data_version != self.project.data_version
