from django.db import models
from django.urls import reverse

from analyses.models.projects import Project

CODE_LENGTH = 100
# The worksheet's usual text columns, in their usual order.
TEXT_COLUMNS = {
    "item": "Item or step",
    "function": "Function",
    "name": "Failure mode",
    "effect": "Effect",
    "cause": "Cause",
    "prevention": "Prevention controls",
    "detection_controls": "Detection controls",
}


class FailureModeQuerySet(models.QuerySet["FailureMode"]):
    def live(self) -> "FailureModeQuerySet":
        return self.filter(deleted_at=None)


class FailureMode(models.Model):
    """A worksheet row. Deleting only marks it, so that no rating or run loses its subject."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="failure_modes")
    code = models.CharField(max_length=CODE_LENGTH)
    name = models.TextField()
    item = models.TextField(blank=True)
    function = models.TextField(blank=True)
    effect = models.TextField(blank=True)
    cause = models.TextField(blank=True)
    prevention = models.TextField(blank=True)
    detection_controls = models.TextField(blank=True)
    extra = models.JSONField(default=dict, blank=True, help_text="Text of the other columns, by their titles.")
    ratings = models.JSONField(default=dict, blank=True, help_text="Agreed numbers or term keys, by factor key.")
    repairability_grades = models.JSONField(default=list, blank=True, help_text="The twelve grades behind RI.")
    failure_counts = models.JSONField(default=list, blank=True, help_text="[period, count] pairs, in order.")
    position = models.IntegerField(default=0)
    version = models.PositiveIntegerField(default=1)
    deleted_at = models.DateTimeField(null=True, blank=True)

    objects = FailureModeQuerySet.as_manager()

    class Meta:
        ordering = ["position", "id"]
        indexes = [models.Index(fields=["project", "position"])]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "code"], condition=models.Q(deleted_at=None), name="one_live_row_per_code"
            )
        ]

    def __str__(self) -> str:
        return self.code

    def get_absolute_url(self) -> str:
        return reverse("failure-mode", args=[self.pk])
