"""Action priority, by the bands of the AIAG-VDA FMEA handbook of 2019."""

from typing import Any

import numpy as np

from .errors import listing
from .matrix import Matrix
from .method import Method, Report, Scored
from .numeric import Array, round_half_up
from .parameters import LABELS, Params
from .snapshot import SOD
from .steps import Step, figures, step

# Where each band of S, O and D starts.
BANDS = ((1, 2, 4, 7, 9), (1, 2, 4, 6, 8), (1, 2, 5, 7))
# A line for each band of S, a word for each band of O, a letter for each band of D.
TABLE = (
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLLL"),
    ("LLLL", "LLLL", "LLLL", "LLLL", "LLMM"),
    ("LLLL", "LLLL", "LLLM", "LMMM", "MMHH"),
    ("LLLL", "LLMM", "MMMH", "MHHH", "HHHH"),
    ("LLLL", "LLMH", "MHHH", "HHHH", "HHHH"),
)
SEVERE = 9

_LETTERS = np.array(["", *LABELS])
_BAND_OF = [np.searchsorted(starts, np.arange(1, 11), side="right") - 1 for starts in BANDS]
_SCORES = np.array([[[" LMH".index(letter) for letter in word] for word in line] for line in TABLE])[np.ix_(*_BAND_OF)]


def priority_scores(s: Any, o: Any, d: Any) -> Array:
    """3, 2 or 1 for High, Medium or Low. The ratings are on 1–10 and broadcast against each other; halves round up."""
    return _SCORES[tuple(np.clip(round_half_up(np.asarray(x)), 1, 10).astype(np.intp) - 1 for x in (s, o, d))]


def priorities(s: Any, o: Any, d: Any) -> Array:
    """The same as the letters H, M and L."""
    return _LETTERS[priority_scores(s, o, d)]


def score(matrix: Matrix, params: Params) -> Scored:
    s, o, d = whole = round_half_up(matrix.crisp)
    return Scored(priority_scores(s, o, d).astype(float), {"whole": whole}, tiebreak=(s * 11 + o) * 11 + d)


def report(matrix: Matrix, params: Params, scored: Scored) -> Report:
    letters = _LETTERS[scored.scores.astype(np.intp)]
    flagged = (scored["whole"][0] >= SEVERE) & (letters == "L")
    warning = f"Low priority despite a severity of 9 or 10: {listing(matrix.codes(flagged))}. Review these anyway."
    return Report(
        details={"priority": letters, "severe_but_low": flagged},
        summary={"counts": {letter: int((letters == letter).sum()) for letter in "HML"}},
        warnings=[warning] if flagged.any() else [],
    )


def explain(matrix: Matrix, params: Params, scored: Scored, row: int) -> list[Step]:
    whole = scored["whole"][:, row].astype(int)
    bands = []
    for rating, starts in zip(whole, BANDS, strict=True):
        first, last = max(x for x in starts if x <= rating), min(x for x in (*starts, 11) if x > rating) - 1
        bands.append(f"{first}–{last}" if first < last else str(first))
    letter = str(priorities(*whole))
    outcome = {"Priority": LABELS[letter], "Low despite a severity of 9 or 10": letter == "L" and whole[0] >= SEVERE}
    return [
        step(
            "Bands", "Each rating is rounded, halves up, and falls in a band.", SOD, {"Rounded": whole, "Band": bands}
        ),
        figures("Priority", "The three bands give the priority; within it, rows go by S, then O, then D.", outcome),
    ]


METHOD = Method(
    key="action_priority",
    title="Action priority",
    rewards="Sorts into High, Medium and Low by a fixed table that looks at severity first, then occurrence.",
    source="AIAG and VDA 2019, as four public encodings agree on it; not checked against the handbook",
    score_name="Priority score",
    needs=SOD,
    scale="ten",
    rowwise=True,
    score=score,
    report=report,
    explain=explain,
    ceiling=lambda matrix: 3,
)
