"""Which scale each factor is rated on, and the signs that it is not the usual one."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from analyses.scales import Scale
from analyses.sheets import declarations
from analyses.sheets.cells import TERMS_SCALE, kind_of, number_and_word, number_in
from analyses.sheets.declarations import plain_scale
from analyses.sheets.grid import Cell, Grid, address, as_text, quoted
from analyses.sheets.mapping import Mapping
from analyses.sheets.notes import Notes
from analyses.sheets.scale_sheet import with_levels
from analyses.sheets.table import Table
from analyses.sheets.values import AFTER, CLASSIC_FACTORS, ROLES, Factor, SheetError
from analyses.sheets.vocabulary import is_word, look_up

TEN = plain_scale(1, 10)
PERCENT = plain_scale(0, 100)
REPAIRABILITY = Factor("RI", "Repairability index", TEN, lower_is_riskier=True)
# So many ratings, none above 5, raise the question of a shorter scale, and settle it.
ENOUGH_TO_ASK, ENOUGH_TO_DECIDE = 9, 15
THREE_WORDS = {"high", "medium", "low", "h", "m", "l"}
KEY_ROWS, KEY_COLUMNS = 100, 40
STEP_AND_WORD = re.compile(r"(?<![\d.,])(\d{1,2})\s*[-–=:]\s*([^\W\d][^\d,;/()\n]*)")


class Scaling:
    """`factors` in their order, and `fractions`: the keys of those whose cells hold 0.3 for 30%."""

    def __init__(self, table: Table, cells: dict[str, list[Cell]], grids: list[Grid], mapping: Mapping, notes: Notes):
        self.table, self.mapping, self.notes = table, mapping, notes
        self.cells, self.grids = cells, grids
        self.numbers = {key: [n for n in map(number_in, own) if n is not None] for key, own in cells.items()}
        self.worst = list(_worst_steps(table, grids))
        self.fractions: set[str] = set()
        self.known = {factor.key: factor for factor in mapping.factors}
        self.usual: Scale | None = None
        self.factors = [self._factor(key) for key in factor_keys(table)]
        for key in mapping.reverse:
            if key not in factor_keys(table):
                raise SheetError(f"reverse: the sheet has no factor {key[:40]!r}.")
        for key in CLASSIC_FACTORS:
            self._check_direction(key)
        self._check_detection_words()

    def _factor(self, key: str) -> Factor:
        columns = self.table.columns(key)
        title = self.table.header.title(columns[0]) if columns else ""
        default = REPAIRABILITY if key == "RI" else Factor(key, CLASSIC_FACTORS.get(key, key), TEN)
        declared = declarations.declared_factor(title)
        factor = self.known.get(key) or declared or default
        if declared and declared.lower_is_riskier != factor.lower_is_riskier and key not in self.mapping.reverse:
            self.notes.shout(f"The sheet and the project rate {factor.name} in opposite directions: reverse {key}.")
        labels = " ".join(self.table.header.labels[columns[0]]) if columns else ""
        stated = declared.scale if declared else declarations.declared_scale(labels)
        scale = self._scale(key, stated)
        if scale is factor.scale and key in self.known:
            return factor
        same_range = (scale.minimum, scale.maximum) == (factor.scale.minimum, factor.scale.maximum)
        if key in self.known and same_range and {t.key for t in scale.levels} <= {t.key for t in factor.scale.terms}:
            return factor
        return with_levels(replace(factor, scale=scale), self.grids)

    def _scale(self, key: str, stated: Scale | None) -> Scale:
        chosen = self.mapping.scale_range if key in CLASSIC_FACTORS else None
        known = self.known[key].scale if key in self.known else None
        if not (stated or chosen or (known and known.minimum == 0 and known != PERCENT)) and self._is_percent(key):
            return PERCENT
        if chosen:
            return plain_scale(*chosen)
        if stated:
            return stated
        if key not in CLASSIC_FACTORS:
            return known or TEN
        if known:
            if known.maximum > 5 and self._all_low(ENOUGH_TO_DECIDE):
                self.notes.say(
                    f"No rating is above 5, but the project's scale runs to {known.maximum}. The ratings were taken as "
                    "they stand: check that the sheet uses the same scale."
                )
            return known
        if kind_of(self.cells.get(key, ())) == "terms":
            return TERMS_SCALE
        self.usual = self.usual or self._scale_of_values()
        return self.usual

    def _is_percent(self, key: str) -> bool:
        numbers = self.numbers.get(key, [])
        signed = sum(number_and_word(cell)[1] == "%" for cell in self.cells.get(key, ()))
        if signed * 2 <= len(numbers):
            if len(numbers) < 2 or max(numbers) > 1 or sum(0 < number < 1 for number in numbers) * 2 < len(numbers):
                return False
            self.fractions.add(key)
        caution = " A high chance of detection is a low risk: if so, reverse D." if key == "D" else ""
        self.notes.shout(
            f"Column {self.table.describe(self.table.columns(key)[0])} holds percentages or probabilities, not "
            f"ratings. They were read on a scale of 0 to 100, with higher as riskier.{caution}"
        )
        return True

    def _classic_numbers(self) -> list[float]:
        return [number for key in CLASSIC_FACTORS for number in self.numbers.get(key, ()) if number >= 1]

    def _all_low(self, enough: int) -> bool:
        """A few values above 10 are typing slips, and say nothing about the scale."""
        plausible = [number for number in self._classic_numbers() if number <= 10]
        return len(plausible) >= enough and max(plausible) <= 5

    def _scale_of_values(self) -> Scale:
        numbers = self._classic_numbers()
        beyond = sorted(number for number in numbers if number > 10)
        if len(beyond) >= max(4, len(numbers) / 4):
            top = next((top for top in (20, 100) if beyond[len(beyond) * 9 // 10 - 1] <= top), 1000)
            self.notes.shout(
                f"Many ratings are above 10, so the scale was taken to be 1 to {top}. If not, choose the scale."
            )
            return plain_scale(1, top)
        highest = max((number for number in numbers if number <= 10), default=10)
        if stated := [step for key, step, _ in self.worst if key == "S" and step >= max(highest, 3)]:
            # A key that ends at 9 or 10 is the usual one: "hazardous" often covers both steps.
            return TEN if max(stated) >= 8 else plain_scale(1, max(stated))
        if self._all_low(ENOUGH_TO_ASK):
            scale = plain_scale(1, 5) if self._all_low(ENOUGH_TO_DECIDE) else TEN
            self.notes.say(
                f"No rating is above {as_text(highest)} and the sheet does not state its scale. It was taken to be "
                f"1 to {scale.maximum}: choose the scale if it is another."
            )
            return scale
        return TEN

    def _check_direction(self, key: str) -> None:
        if key in self.mapping.reverse or not self.table.columns(key):
            return
        steps = [(step, where) for own, step, where in self.worst if own == key]
        sign = steps[0][1] if steps and max(step for step, _ in steps) <= 2 else self._backward_words(key)
        if sign:
            self.notes.shout(
                f"THE SCALE MAY RUN BACKWARDS for {CLASSIC_FACTORS[key].lower()}: {sign}. Every method takes higher as "
                f"riskier. If 1 is the worst in this sheet, reverse {key}."
            )

    def _check_detection_words(self) -> None:
        """The seven terms rate the risk. People who write only high, medium and low mostly rate the detecting."""
        said = {as_text(cell).casefold() for cell in set(self.cells.get("D", ()))} - {""}
        if said & {"high", "low", "h", "l"} and said <= THREE_WORDS and "D" not in self.mapping.reverse:
            self.notes.say(
                "“High” under detection was read as a high risk, that is, hard to detect. If it means a high chance of "
                "detecting the failure, reverse D."
            )

    def _backward_words(self, key: str) -> str:
        """Whether "high" goes with lower numbers than "low". For detection it does, on the usual scale too."""
        if key == "D":
            return ""
        column = self.table.columns(key)[0]
        pairs = Counter(number_and_word(cell) for cell in self.cells.get(key, ()))
        pairs.update((float(step), word) for step, word in STEP_AND_WORD.findall(self.table.header.title(column)))
        labels, rows = self.table.header.labels, self.table.grid.rows
        for beside in (column - 1, column + 1):
            if 0 <= beside < len(labels) and labels[beside][:1] in ((), labels[column][:1]):
                pairs.update((number_in(rows[line][column]), as_text(rows[line][beside])) for line in self.table.lines)
        high, low = ([n for n, word in pairs if n is not None and is_word(kind, word)] for kind in ("high", "low"))
        if high and low and max(high) < min(low):
            return (
                f"in column {self.table.describe(column)}, high is {as_text(max(high))} and low is {as_text(min(low))}"
            )
        return ""


def factor_keys(table: Table) -> list[str]:
    roles = (table.roles[column] for column in sorted(table.roles))
    return list(dict.fromkeys([*CLASSIC_FACTORS, *(r for r in roles if r not in ROLES and not r.startswith(AFTER))]))


def _worst_steps(table: Table, grids: list[Grid]) -> Iterator[tuple[str, int, str]]:
    """Where a key, a header or a rating puts a factor's worst word beside a number: the factor, number and place."""
    rated = [column for key in CLASSIC_FACTORS for column in table.columns(key)]
    name = table.columns("name")[0]
    for grid in grids:
        for line, row in enumerate(grid.rows[:KEY_ROWS]):
            in_table = grid is table.grid and line > table.header.bottom and all(row[c] != "" for c in (*rated, name))
            # A row of a key holds one number. One with more is an FMEA, whose effects can be "fatal" at any rating.
            is_key = not in_table and len(set(map(number_in, row[:KEY_COLUMNS])) - {None}) == 1
            for column in rated if in_table else range(min(grid.width, KEY_COLUMNS)):
                for step, word in _steps(row, column, beside=is_key):
                    if key := look_up("worst", word):
                        place = f"{grid.name.strip()}!" * (grid is not table.grid) + address(line, column)
                        yield key, step, f"{place} gives {step} for {quoted(word)}"


def _steps(row: list[Cell], column: int, beside: bool) -> Iterator[tuple[int, str]]:
    cell = row[column]
    if not isinstance(cell, str) or not 1 < len(cell) < 300:
        return
    yield from ((int(step), word) for step, word in STEP_AND_WORD.findall(cell))
    near = [n for n in map(number_in, row[max(column - 1, 0) : column + 2]) if n in range(1, 11)] if beside else []
    if near and number_in(cell) is None:
        yield int(near[0] or 0), re.split(r"[:(\n–-]", cell)[0]
