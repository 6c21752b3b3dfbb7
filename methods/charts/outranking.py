"""The outranking graph, laid out in pixels for templates/ranking/outranking.html.

An arrow that skips a level gets a slot of its own on that level. Otherwise it would pass behind a box and seem to
start or end there.
"""

import unicodedata
from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from methods.engines.errors import listing

BOX_HEIGHT, LEVEL_HEIGHT, GAP, MARGIN, LEVEL_LABELS = 26, 68, 20, 8, 64
LETTER, CODE_LENGTH, CODES_IN_A_BOX = 8, 14, 3
SWEEPS = 4


@dataclass(eq=False)
class Slot:
    """A box, or without a label the place where an arrow crosses a level. `x` is its middle."""

    level: int
    label: str = ""
    title: str = ""
    x: float = 0
    above: list["Slot"] = field(default_factory=list)
    below: list["Slot"] = field(default_factory=list)

    @property
    def width(self) -> int:
        letters = sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in self.label)
        return LETTER * (letters + 2) if letters else 0

    @property
    def left(self) -> float:
        return self.x - self.width / 2

    @property
    def top(self) -> int:
        return MARGIN + (self.level - 1) * LEVEL_HEIGHT

    @property
    def middle(self) -> float:
        return self.top + BOX_HEIGHT / 2

    def port(self, other: "Slot", fellows: list["Slot"]) -> float:
        """Where the arrow to or from `other` meets this slot: side by side with its fellows', in their order."""
        place = sorted(fellows, key=lambda slot: slot.x).index(other) + 1
        return self.left + self.width * place / (len(fellows) + 1)


def outranking_drawing(graph: dict[str, Any]) -> dict[str, Any]:
    """`graph` is what `engines.outranking_graph` gives."""
    boxes = [Slot(node["level"], _label(node["codes"]), listing(node["codes"], 30)) for node in graph["nodes"]]
    routes = [_route(boxes[a], boxes[b]) for a, b in graph["edges"]]
    slots = [*boxes, *(slot for route in routes for slot in route[1:-1])]
    levels = [[slot for slot in slots if slot.level == level] for level in range(1, boxes[-1].level + 1)]
    for _ in range(SWEEPS):
        for level in (*levels, *reversed(levels)):
            _place(level)
    shift = LEVEL_LABELS - min(slot.left for slot in slots)
    for slot in slots:
        slot.x = round(slot.x + shift)
    incomparable = defaultdict(list)
    for a, b in graph["incomparable"]:
        incomparable[boxes[a]].append(boxes[b])
    return {
        "width": round(max(slot.left + slot.width for slot in slots)) + MARGIN,
        "height": boxes[-1].top + BOX_HEIGHT + MARGIN,
        "box_height": BOX_HEIGHT,
        "levels": [level[0] for level in levels],
        "boxes": boxes,
        "arrows": [_path(route) for route in routes],
        "incomparable": list(incomparable.items()),
        "rows_left_out": graph["rows_left_out"],
    }


def _label(codes: list[str]) -> str:
    shown = [code if len(code) <= CODE_LENGTH else code[: CODE_LENGTH - 1] + "…" for code in codes[:CODES_IN_A_BOX]]
    return ", ".join(shown) + (f" +{len(codes) - len(shown):,}" if len(codes) > len(shown) else "")


def _route(start: Slot, end: Slot) -> list[Slot]:
    route = [start, *(Slot(level) for level in range(start.level + 1, end.level)), end]
    for upper, lower in pairwise(route):
        upper.below.append(lower)
        lower.above.append(upper)
    return route


def _place(level: list[Slot]) -> None:
    """Moves each slot as near to the mean of its neighbours as it can get without overlapping another."""
    from scipy.optimize import isotonic_regression

    wanted = {slot: float(np.mean([one.x for one in slot.above + slot.below] or [slot.x])) for slot in level}
    level.sort(key=wanted.__getitem__)
    room = np.array([slot.width + GAP for slot in level])
    packed = room.cumsum() - room / 2
    places = packed + isotonic_regression(np.array([wanted[slot] for slot in level]) - packed).x
    for slot, x in zip(level, places.tolist(), strict=True):
        slot.x = x


def _path(route: list[Slot]) -> str:
    """It bends only between levels, where no box lies, and ends straight to leave room for the arrowhead."""
    commands = []
    for upper, lower in pairwise(route):
        start, end = upper.port(lower, upper.below), lower.port(upper, lower.above)
        top, bottom = upper.top + BOX_HEIGHT, lower.top - MARGIN
        halfway = (top + bottom) // 2
        commands.append(f"{start:.0f} {top} C {start:.0f} {halfway} {end:.0f} {halfway} {end:.0f} {bottom}")
    return f"M {' L '.join(commands)} V {route[-1].top}"
