"""Helpers that are not fixtures."""

import os
import random

import pytest

PASSWORD = "a long enough password"
# Markup that would show, run or break a page if it were not kept as text.
MARKUP = '<img src=x onerror="window.injected=1"><b>bold</b> & "q" {{7}}'

# Ratings by Lu et al. 2013, as given by Anes and Abreu 2024, doi 10.3390/a17120585.
BLOOD_TRANSFUSION = [
    ("FM1", "Insufficient or incorrect clinical information on request form", 7, 6, 3),
    ("FM2", "Blood plasma abuse", 6, 6, 5),
    ("FM3", "Insufficient preoperative assessment of blood product requirement", 7, 5, 7),
    ("FM4", "Blood group verification incomplete", 7, 5, 3),
    ("FM9", "Delivery of blood sample or request form delayed", 5, 3, 6),
    ("FM11", "Incorrect blood components issued", 10, 1, 8),
    ("FM12", "Quality checks not performed on blood products", 8, 2, 5),
    ("FM16", "Preparation time before infusion over 30 min", 8, 6, 5),
    ("FM17", "Transfusion not completed in time", 7, 4, 4),
    ("FM18", "Transfusion reaction during transfusion", 8, 4, 7),
    ("FM19", "Blood product bags improperly disposed of", 7, 4, 4),
]


def invented_rows(count, seed=1):
    """Values for `create_failure_modes`, with random ratings."""
    draw = random.Random(seed)
    return [
        {
            "name": f"Invented failure mode {n}",
            "item": f"Assembly {n % 12 + 1}",
            "effect": f"Invented effect {n}",
            "cause": f"Invented cause {n}",
            "ratings": {key: draw.randint(1, 10) for key in "SOD"},
        }
        for n in range(1, count + 1)
    ]


def missing(what, how_to_get_it):
    """Skips a test that needs something this machine lacks. In CI that is a failure."""
    message = f"{what} is not available. {how_to_get_it}"
    if os.environ.get("FMEA_TEST_NO_SKIPS"):
        pytest.fail(message)
    pytest.skip(message)
