from django.conf import settings
from django.db import models
from django.utils import timezone

from analyses.models.failure_modes import FailureMode
from analyses.models.projects import Project


class Change(models.Model):
    """An entry in a project's change log. `before` and `after` hold only the fields that differ."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="changes")
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, null=True, blank=True, related_name="changes")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    request_id = models.CharField(max_length=32, blank=True)
    event = models.CharField(max_length=40, help_text="What happened to which kind of thing: `failure_mode.updated`.")
    subject = models.TextField(help_text="Which one, as it was named at the time.")
    before = models.JSONField(default=dict, blank=True)
    after = models.JSONField(default=dict, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["project", "-id"])]

    def __str__(self) -> str:
        return self.event.replace("_", " ").replace(".", " ").capitalize()
