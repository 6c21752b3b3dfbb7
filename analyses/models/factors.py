from functools import cached_property

from django.db import models

from analyses.models.projects import Project
from analyses.scales import Scale


class Factor(models.Model):
    """Something that every failure mode is rated on: S, O, D, then the project's own."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="factors")
    key = models.CharField(max_length=12)
    name = models.CharField(max_length=80)
    position = models.PositiveSmallIntegerField()
    lower_is_riskier = models.BooleanField(default=False)
    scale_definition = models.JSONField()

    class Meta:
        ordering = ["position", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="one_factor_per_key")]

    def __str__(self) -> str:
        return self.name

    @cached_property
    def scale(self) -> Scale:
        return Scale.from_json(self.scale_definition)

    @property
    def is_classic(self) -> bool:
        """S, O and D: every project has them, and higher is riskier."""
        return self.key in ("S", "O", "D")

    @property
    def has_words(self) -> bool:
        return any(level.label or level.criteria for level in self.scale.levels)
