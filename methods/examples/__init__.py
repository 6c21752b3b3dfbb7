"""The papers' case studies, as projects to start from. Each is read like any imported file."""

import random
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any

from django.db import transaction

from analyses.models import Project
from analyses.services.failure_history import set_failure_counts
from analyses.services.imports import import_worksheet
from analyses.services.projects import create_project
from analyses.sheets import read_sheet
from experts.services.rating_imports import import_ratings

WEEKS = 50


@dataclass(frozen=True)
class Example:
    title: str
    description: str
    credit: str
    files: tuple[str, ...]
    invented_failures: Mapping[str, int] = field(default_factory=dict)


EXAMPLES = {
    "blood-transfusion": Example(
        "Blood transfusion",
        "Eleven failure modes of a hospital's transfusion process. One of them is a risk that RPN hides.",
        "Ratings by Lu et al. 2013, as given by Anes and Abreu 2024, doi 10.3390/a17120585 (CC BY 4.0).",
        ("blood-transfusion.csv",),
    ),
    "robot-arm": Example(
        "Robot arm",
        "Twelve failure modes of an industrial robot, with the repairability index as a fourth factor.",
        "Ratings from Kahouadji and Belkaid 2025, A New Hybrid FMECA Model for Prioritizing Failure Modes Using "
        "Multi-Criteria Decision Making, Table 10 (CC BY 4.0).",
        ("robot-arm.csv",),
    ),
    "clutch": Example(
        "Car clutch",
        "Seven failure modes of a clutch disc, rated in words by five experts.",
        "Ratings from Aghazadeh Ardebili et al. 2026, doi 10.3389/fmech.2025.1732819, Table 3 (CC BY 4.0).",
        ("clutch.csv",),
    ),
    "knitting": Example(
        "Knitting machine",
        "Five failure modes of a yarn tensioner, with a failure history. Partly invented data.",
        "The failure modes, and four experts' ratings of FM2, from Cardiel-Ortega and Baeza-Serrato 2024, doi "
        "10.3390/pr12061197 (CC BY 4.0). The other ratings and all weekly failure counts are invented; FM2's counts "
        "have the paper's mean of 3.68.",
        ("knitting.csv", "knitting-opinions.csv"),
        {"FM1": 125, "FM2": 184, "FM3": 105, "FM4": 0, "FM5": 30},
    ),
}


@transaction.atomic
def start_project(user: Any, name: str, example: str = "", **details: Any) -> Project:
    """An empty project, or one filled from the example with that key."""
    if not example:
        return create_project(user, name, **details)
    case = EXAMPLES[example]
    project = create_project(user, name, credit=case.credit, **{"description": case.description, **details})
    for file in case.files:
        sheet = read_sheet(files(__name__).joinpath(file).read_bytes(), file)
        (import_ratings if sheet.experts else import_worksheet)(project, user, sheet)
    for code, total in case.invented_failures.items():
        set_failure_counts(project.failure_modes.get(code=code), user, _invented_weeks(total))
    return project


def _invented_weeks(total: int) -> list[list[Any]]:
    weeks = random.Random(total).choices(range(WEEKS), k=total)
    return [[f"Week {week + 1} (invented)", weeks.count(week)] for week in range(WEEKS)]
