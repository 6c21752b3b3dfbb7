from django.db import models

from analyses.models import FailureMode, Project
from experts.models.panel import Expert, Rating, Round


class OriginalRatingQuerySet(models.QuerySet["OriginalRating"]):
    def of(self, project: Project) -> "OriginalRatingQuerySet":
        return self.filter(round__project=project).select_related("current")


class OriginalRating(models.Model):
    """An expert's rating as it was given, kept when its factor is redefined or removed. No ranking reads it."""

    round = models.ForeignKey(Round, models.CASCADE, related_name="original_ratings")
    expert = models.ForeignKey(Expert, models.CASCADE, related_name="original_ratings")
    failure_mode = models.ForeignKey(FailureMode, models.CASCADE, related_name="original_ratings")
    current = models.OneToOneField(
        Rating, models.SET_NULL, null=True, blank=True, related_name="original", help_text="What stands in its place."
    )
    factor = models.CharField(max_length=12, help_text="The factor's key.")
    scale = models.TextField(help_text="The scale that it was given on, in words.")
    term = models.CharField(max_length=20, blank=True, help_text="Empty for a number.")
    label = models.TextField(help_text="The term's word, or the number.")
    triangle = models.JSONField()
    reason = models.TextField(blank=True)

    objects = OriginalRatingQuerySet.as_manager()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.label
