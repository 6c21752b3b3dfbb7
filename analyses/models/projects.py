from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from analyses.text import NAME_LENGTH


class Role(models.TextChoices):
    OWNER = "owner"
    EDITOR = "editor"
    EXPERT = "expert"
    VIEWER = "viewer"


class Project(models.Model):
    """One FMEA."""

    name = models.CharField(max_length=NAME_LENGTH)
    description = models.TextField(blank=True)
    reference = models.CharField(max_length=NAME_LENGTH, blank=True, help_text="The FMEA's document number.")
    credit = models.TextField(blank=True, help_text="Where an example's data comes from.")
    extra_columns = models.JSONField(default=list, blank=True, help_text="The other imported columns, in order.")
    data_version = models.PositiveIntegerField(
        default=0, help_text="Rises with each change to the worksheet or ratings."
    )
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(default=timezone.now)

    # The role of the user who asked; `analyses.access` sets it.
    role: str = ""

    class Meta:
        ordering = ["-changed_at", "-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("dashboard", args=[self.pk])

    @property
    def can_edit(self) -> bool:
        return self.role in (Role.OWNER, Role.EDITOR)

    @property
    def can_manage(self) -> bool:
        return self.role == Role.OWNER


class Member(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="members")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="memberships")
    role = models.CharField(max_length=10, choices=Role)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "user"], name="one_role_per_project")]

    def __str__(self) -> str:
        return self.user.get_username()
