"""Snapshots for the engines' tests."""

import csv
import json
from pathlib import Path

import numpy as np

from methods.engines import Factor, Opinion, Panelist, Row, Snapshot

CASES = Path(__file__).parent / "cases"
TERMS = {
    "VP": (0, 0, 1),
    "P": (0, 1, 3),
    "MP": (1, 3, 5),
    "F": (3, 5, 7),
    "MG": (5, 7, 9),
    "G": (7, 9, 10),
    "VG": (9, 10, 10),
}
EQUAL = {"weights": {"method": "equal"}}


def triangle(value):
    return TERMS[value] if isinstance(value, str) else (value, value, value)


def manual(**values):
    return {"weights": {"method": "manual", "values": values}}


def sheet(rows, keys="SOD", *, scale=(1, 10), lower=("RI",), weights=None, counts=None, codes=None, judgments=()):
    """A cell is a number, a term, a list with one of those for each expert, or None. Codes are FM1, FM2, …"""
    built, seats = [], 0
    for position, row in enumerate(rows):
        cells = {key: cell for key, cell in zip(keys, row, strict=True) if cell is not None}
        panels = {key: cell for key, cell in cells.items() if isinstance(cell, list)}
        seats = max([seats, *map(len, panels.values())])
        opinions = {
            key: [Opinion(i, triangle(x), x if x in TERMS else "") for i, x in enumerate(cell) if x is not None]
            for key, cell in panels.items()
        }
        agreed = {key: triangle(cell) for key, cell in cells.items() if key not in panels}
        code = codes[position] if codes else f"FM{position + 1}"
        built.append(Row(code, f"Name of {code}", agreed, opinions, (counts or {}).get(position, ())))
    experts = [Panelist(f"Expert {i + 1}", weight) for i, weight in enumerate(weights or [1] * seats)]
    return Snapshot.build([Factor(key, key, key in lower, scale) for key in keys], built, experts, judgments)


def random_rows(count, seed=0, factors=3):
    return np.random.default_rng(seed).integers(1, 11, (count, factors)).tolist()


def read_csv(name):
    with (CASES / name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def read_json(name):
    return json.loads((CASES / name).read_text(encoding="utf-8"))


def case(name):
    """A published case, whose columns are named by a factor's key or by a word that starts with it."""
    lines = read_csv(name)
    columns = [column for column in lines[0] if column not in ("ID", "Failure mode", "Expert")]
    codes = list(dict.fromkeys(line["ID"] for line in lines))
    if "Expert" in lines[0]:
        rows = [[[line[column] for line in lines if line["ID"] == code] for column in columns] for code in codes]
    else:
        rows = [[float(line[column]) for column in columns] for line in lines]
    return sheet(rows, [column if column == "RI" else column[0] for column in columns], codes=codes)


def by_code(result):
    """Each row of the JSON, with its details merged in."""
    return {row["code"]: row | row["details"] for row in result.to_json()["rows"]}
