"""What a simulation can be asked for, declared like a method's parameters."""

import secrets
from typing import Any

from ..parameters import Choice, Integer, Number, schema_of

MAX_DRAWS = 10_000_000

SETTINGS = (
    Integer(
        "draws",
        "Draws",
        "How many times the ratings are drawn and ranked.",
        minimum=1,
        maximum=MAX_DRAWS,
        default=10_000,
    ),
    Integer(
        "seed",
        "Seed",
        "The same seed gives the same result. Leave empty for a new one.",
        maximum=2**53 - 1,  # the largest that a browser holds exactly
        derive=lambda snapshot, earlier: secrets.randbelow(2**31),
    ),
    Integer("top", "Top", "Count how often a row ranks this high or higher.", minimum=1, maximum=1_000_000, default=3),
    Number(
        "spread",
        "Spread",
        "The chance that a number is really one step higher, and the same for one step lower.",
        maximum=0.5,
        default=0.25,
    ),
    Choice(
        "weights_uncertainty",
        "Weights",
        "Whether the weights are drawn too, for a method that has them.",
        choices={"none": "Keep the weights", "order": "Any weights in the same order", "any": "Any weights at all"},
        default="none",
    ),
)


def settings_schema() -> dict[str, Any]:
    return schema_of(SETTINGS)
