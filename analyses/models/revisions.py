from django.conf import settings
from django.db import models
from django.utils import timezone

from analyses.models.projects import Project
from analyses.text import NAME_LENGTH


class Revision(models.Model):
    """A named copy of the worksheet that never changes."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="revisions")
    name = models.CharField(max_length=NAME_LENGTH)
    note = models.TextField(blank=True)
    content = models.JSONField()
    data_version = models.PositiveIntegerField()
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [models.UniqueConstraint(fields=["project", "name"], name="one_revision_per_name")]

    def __str__(self) -> str:
        return self.name
