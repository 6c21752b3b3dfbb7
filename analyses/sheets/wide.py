"""Recognises a panel's ratings side by side: a column for each expert and factor."""

import re

from analyses.sheets.table import Table
from analyses.sheets.values import CLASSIC_FACTORS
from analyses.sheets.vocabulary import BRACKETS, concepts_in, has_word, is_word, meanings

FACTORS = (*CLASSIC_FACTORS, "RI")
YEAR = re.compile(r"(?<!\d)20\d\d(?!\d)")
JOINT = re.compile(r"[\s_:/.\-–()\[\]]+")


def find_expert_columns(table: Table, kinds: list[str], chosen: dict[int, str]) -> None:
    """Sets the roles and experts of such columns, if the same people rate severity, occurrence and detection."""
    found: dict[str, dict[str, int]] = {key: {} for key in FACTORS}
    for column, labels in enumerate(table.header.labels):
        pair = _factor_and_expert(labels) if kinds[column] != "text" or len(labels) > 1 else None
        key = chosen.get(column, pair[0] if pair else "")
        if pair and key in found:
            found[key].setdefault(pair[1], column)
    panel = [name for name in found["S"] if name in found["O"] and name in found["D"]]
    rated = [found[key][name] for key in CLASSIC_FACTORS for name in panel]
    between = map(table.header.title, range(min(rated, default=0), max(rated, default=0)))
    # Sets of ratings with actions between them are stages of one analysis.
    if len(panel) < 2 or concepts_in(between) & {"action", "evidence"}:
        return
    if len(panel) == 2 and not _are_two_people(table, found, panel, kinds):
        return
    for key, columns in found.items():
        for name, column in columns.items():
            table.roles[column], table.experts[column] = key, f"Expert {name}" if name.isdigit() else name


def _factor_and_expert(labels: tuple[str, ...]) -> tuple[str, str] | None:
    """From two header rows in either order, or from one label such as "Severity (E1)" or "E1_S"."""
    pairs = [(labels[-2], labels[-1]), (labels[-1], labels[-2])] if len(labels) > 1 else []
    for label in labels[-1:]:
        for joint in JOINT.finditer(label):
            start, end = label[: joint.start()], label[joint.end() :].rstrip(")]")
            pairs += [(start, end), (end, start)]
        if numbered := re.fullmatch(r"(\D+)(\d{1,2})", label):
            pairs.append((numbered[1], numbered[2]))
    for factor, expert in pairs:
        key = _factor(factor)
        if key and expert and not re.search(r"\d\s*[-–]\s*\d", expert) and _could_be_a_name(expert):
            return key, " ".join(expert.split())
    return None


def _factor(label: str) -> str | None:
    """Digits would be an expert's number: "E1" is no German detection."""
    if re.search(r"\d", BRACKETS.sub("", label)):
        return None
    return next(
        (found.concept for found in meanings(label) if found.concept in FACTORS and found.strength % 2 == 0), None
    )


def _could_be_a_name(label: str) -> bool:
    if YEAR.search(label) or any(has_word(kind, label) for kind in ("after", "before", "stage")):
        return False
    return not is_word("filler", label) and not is_word("average", label)


def _are_two_people(table: Table, found: dict[str, dict[str, int]], panel: list[str], kinds: list[str]) -> bool:
    """Two sets of ratings are as often a word and its number, or the ratings before and after the actions."""
    first, second = (sorted(found[key][name] for key in CLASSIC_FACTORS) for name in panel)
    if {kinds[first[0]], kinds[second[0]]} in ({"numbers", "terms"}, {"numbers", "text"}):
        return False
    if second[0] < first[-1]:
        return True
    if second[0] > first[-1] + 1:
        return False
    if not all(re.fullmatch(r"(?i)(e|dm|gm|tm) ?\d+", name) or "expert" in concepts_in([name]) for name in panel):
        table.doubts.append(
            f"“{panel[0]}” and “{panel[1]}” were taken for two experts. If they are two points in time, choose the "
            "columns."
        )
    return True
