"""The repairability index of Green FMECA (Kahouadji and Belkaid 2025, Tables 2 and 5–9). Higher is easier to repair.

"Wear parts" are the few parts that most often cause the failure. "Other parts" are the rest that the equipment needs.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from .parameters import fields, number


@dataclass(frozen=True)
class Grade:
    """`low` says what a grade of 1 means, and `high` what 10 means."""

    key: str
    group: str
    weight: float
    title: str
    low: str
    high: str


_GROUPS: dict[str, list[tuple[str, float, str, str, str]]] = {
    "Documentation": [
        ("documentation", 2, "Manuals and repair guides", "There are none.", "They are kept for the equipment's life."),
    ],
    "Disassembly": [
        ("disassembly", 1, "Reaching the wear parts", "It takes a specialist's teardown.", "They come out in moments."),
        ("tools", 0.5, "Tools at hand", "We lack the tools for this repair.", "We have the right tool for every step."),
        ("fasteners", 0.5, "Fasteners", "Nobody knows how the parts are held.", "Every joint is known and specified."),
    ],
    "Spare parts availability": [
        ("wear_parts_supply", 1, "Supply of wear parts", "They are no longer sold.", "They will be sold for decades."),
        ("other_parts_supply", 0.5, "Supply of other parts", "They cannot be had.", "They will be made for decades."),
        ("wear_parts_delivery", 0.3, "Delivery of wear parts", "An order takes over a year.", "It takes a day or two."),
        ("other_parts_delivery", 0.2, "Delivery of other parts", "We wait over a year.", "We wait a day or two."),
    ],
    "Spare parts price": [
        ("price", 2, "Price of wear parts", "They cost far more than new equipment.", "They cost next to nothing."),
    ],
    "The repair itself": [
        ("skills", 1, "Maintenance skills", "Nobody here can do this repair.", "Our technicians do it routinely."),
        ("duration", 0.5, "Time to repair", "The equipment is down for a long time.", "It is running again at once."),
        ("safety", 0.5, "Safety of the repair", "The repairer risks serious injury.", "The repair carries no danger."),
    ],
}
GRADES = tuple(Grade(grade[0], group, *grade[1:]) for group, grades in _GROUPS.items() for grade in grades)


def repairability_index(grades: Mapping[str, float]) -> float:
    """The index from 1 to 10, for all twelve grades by key. A `ParameterError` names one that is missing or wrong."""
    given = fields(grades, "grades", [grade.key for grade in GRADES])
    return round(
        sum(grade.weight * number(given.get(grade.key), f"grades.{grade.key}", 1, 10) for grade in GRADES) / 10, 10
    )
