from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.models import Project


class RunQuerySet(models.QuerySet["Run"]):
    def light(self) -> "RunQuerySet":
        """Without the two columns that grow with the worksheet."""
        return self.defer("snapshot", "result")

    def unfinished(self) -> "RunQuerySet":
        return self.filter(status__in=Run.UNFINISHED)


class Run(models.Model):
    """A ranking with the data and parameters that it came from, so that it can be explained and repeated."""

    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELLED = "cancelled"

    class Wait(models.TextChoices):
        TURN = "turn", "Waiting for its turn."
        WORKER = "worker", "Waiting for a worker. If this lasts, ask your administrator whether one is running."
        REDIS = "redis", "Waiting for Redis, which cannot be reached. The run goes on by itself once Redis is back."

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
    waiting_for = models.CharField(max_length=10, choices=Wait, blank=True)
    sent_at = models.DateTimeField(null=True, blank=True, help_text="When it was last put on the queue.")

    objects = RunQuerySet.as_manager()

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["status"])]

    def __str__(self) -> str:
        return f"Run {self.pk} ({self.method})"

    def get_absolute_url(self) -> str:
        return reverse("simulation" if self.simulation else "run", args=[self.pk])

    @property
    def is_stale(self) -> bool:
        """Whether the worksheet or its ratings have changed since."""
        return self.data_version != self.project.data_version

    @property
    def is_unfinished(self) -> bool:
        return self.status in self.UNFINISHED


class Part(models.Model):
    """What one worker takes at a time: a simulation's chunks from `start` up to `stop`.

    A run's closing part has no chunks; it makes the result once the others are done. Parts go when their run ends.
    """

    run = models.ForeignKey(Run, models.CASCADE, related_name="parts")
    start = models.PositiveIntegerField(default=0)
    stop = models.PositiveIntegerField(default=0)
    attempts = models.PositiveSmallIntegerField(default=0)
    heartbeat_at = models.DateTimeField(null=True, blank=True)
    done = models.BooleanField(default=False)
    error = models.TextField(blank=True, help_text="Why the last attempt failed, if it could say.")
    tally = models.BinaryField(null=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Chunks {self.start}–{self.stop} of run {self.run_id}"

    @property
    def chunks(self) -> range:
        return range(self.start, self.stop)
