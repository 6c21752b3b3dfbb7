"""The sheet's own RPN as evidence: of which columns are the ratings, and of slips in single rows."""

import math
from itertools import combinations, islice

from analyses.sheets.cells import number_in
from analyses.sheets.grid import Cell, address, as_text
from analyses.sheets.notes import Notes
from analyses.sheets.table import Table
from analyses.sheets.values import CLASSIC_FACTORS, ROLES

ROWS_TRIED = 30
COLUMNS_TRIED = 15


def agrees(stated: float, ratings: list[float]) -> bool:
    """Exactly for whole ratings. Averaged ones were rounded for the sheet, and so was their product."""
    product = math.prod(ratings)
    if all(rating == int(rating) for rating in ratings):
        return abs(stated - product) < 1e-6
    return abs(stated - product) <= 0.5 + 0.01 * abs(product)


def stated_in(cell: Cell) -> float | None:
    """A formula that was never computed is often saved with the value 0."""
    if isinstance(cell, str) and len(cell) == 5 and cell[1] in ",. \xa0\u202f" and cell.endswith("000"):
        cell = cell[0] + cell[2:]  # 1,000 is the one RPN on 1–10 that has a thousands separator.
    return number_in(cell) or None


def let_rpn_decide(table: Table, kinds: list[str], fixed: set[int]) -> None:
    """Where the headers' three columns do not give the stated RPN and three others do, take those."""
    rpn = table.column("rpn")
    if rpn is None:
        return
    lines = list(islice((line for line in table.lines if stated_in(table.grid.shown(line, rpn))), ROWS_TRIED))
    named = {key: table.column(key) for key in CLASSIC_FACTORS}
    known = {column for column in named.values() if column is not None}
    if len(lines) < 3 or (len(known) == 3 and _share(table, lines, rpn, tuple(known)) >= 0.5):
        return
    free = [column for column, kind in enumerate(kinds) if kind == "numbers" and column not in fixed]
    free = [column for column in free if table.roles.get(column) not in ("rpn", "ignore", "code", "RI")]
    fitting = [
        set(triple)
        for triple in combinations(sorted({*free[:COLUMNS_TRIED], *known}), 3)
        if known & fixed <= set(triple) and _share(table, lines, rpn, triple) >= 0.8
    ]
    if not fitting:
        return
    best = max(fitting, key=lambda triple: len(triple & known))
    if any(table.roles.get(column, "text") not in (*ROLES, *CLASSIC_FACTORS) for column in best):
        return  # The RPN is that after the actions, which says nothing about the ratings before them.
    open_keys = [key for key, column in named.items() if column not in best]
    for key, column in zip(open_keys, sorted(best - known), strict=True):
        replaced = named[key]
        if replaced is not None:
            del table.roles[replaced]
        table.roles[column] = key
        instead = "" if replaced is None else f", not {table.describe(replaced)}"
        table.doubts.append(
            f"Column {table.describe(column)} was read as {CLASSIC_FACTORS[key].lower()}{instead}, because that gives "
            "the stated RPN. Choose the columns if that is wrong."
        )


def _share(table: Table, lines: list[int], rpn: int, columns: tuple[int, ...]) -> float:
    hits = 0
    for line in lines:
        ratings = [number_in(table.grid.shown(line, column)) or 0 for column in columns]
        hits += agrees(stated_in(table.grid.shown(line, rpn)) or 0, ratings)
    return hits / len(lines)


class RpnCheck:
    """Compares each row's stated RPN with its ratings, and reports once all rows are in."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.column = table.column("rpn")
        self.compared = 0
        self.slips: list[str] = []

    def compare(self, line: int, numbers: dict[str, float]) -> bool:
        """True if the row states an RPN and its ratings give it."""
        if self.column is None or not numbers.keys() >= CLASSIC_FACTORS.keys():
            return False
        # An RPN merged over several rows belongs to one of them, and does not say which.
        stated = stated_in(self.table.grid.rows[line][self.column])
        if stated is None or (line + 1, self.column) in self.table.grid.covered:
            return False
        self.compared += 1
        classic = [numbers[key] for key in CLASSIC_FACTORS]
        if agrees(stated, classic) or agrees(stated, list(numbers.values())):
            return True
        product = f"{' × '.join(map(as_text, classic))} = {as_text(round(math.prod(classic), 4))}"
        self.slips.append(
            f"{address(line, self.column)}: the stated RPN is {as_text(stated)}, but S × O × D is {product}."
        )
        return False

    def report(self, notes: Notes) -> None:
        if len(self.slips) > max(self.compared / 2, 1):
            columns = ", ".join(self.table.describe(self.table.columns(key)[0]) for key in CLASSIC_FACTORS)
            notes.shout(
                f"CHECK THE COLUMNS: in {len(self.slips)} of {self.compared} rows the stated RPN is not S × O × D. "
                f"Either the ratings are not in {columns}, or the sheet computes its RPN in another way."
            )
        for slip in self.slips:
            notes.add("stated RPNs that differ", slip)
