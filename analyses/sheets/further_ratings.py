"""Lines that add ratings to the failure mode above: of a further effect or control, or after the actions."""

from itertools import islice, takewhile

from analyses.sheets import limits
from analyses.sheets.cells import number_in
from analyses.sheets.grid import Cell, as_text, quoted
from analyses.sheets.notes import Notes
from analyses.sheets.records import Record
from analyses.sheets.table import Table
from analyses.sheets.values import CLASSIC_FACTORS
from analyses.sheets.vocabulary import is_word

# Each further effect is given to every cause. Beyond this many, it stays a row of its own, with a warning.
MOST_CAUSES = 100


class FurtherRatings:
    """Follows the manuals: the worst effect sets the severity, and the best control the occurrence or detection."""

    def __init__(self, table: Table, notes: Notes, reverse: tuple[str, ...]) -> None:
        self.notes, self.reverse = notes, reverse
        self.rated = {key: table.columns(key)[0] for key in CLASSIC_FACTORS if table.columns(key)}
        by_panel = table.experts or table.columns("expert")
        self.applies = len(self.rated) == len(CLASSIC_FACTORS) and not by_panel and not table.is_export
        self.name, self.causes, self.effects = table.columns("name")[0], table.columns("cause"), table.columns("effect")
        self.controls = [*table.columns("prevention"), *table.columns("detection_controls")]
        self.stage = next((column for column in table.columns("text") if _names_stages(table.samples[column])), None)

    def take(self, records: list[Record], line: Record, own: dict[int, Cell]) -> bool:
        """Whether the line has joined the last of the records. `own` holds the cells that are written on it."""
        if not (self.applies and records):
            return False
        taken = self._take_rerating(records[-1], line) or self._take_part(records, line, own)
        if taken:
            records[-1].continuations.append(line)
        return taken

    def _take_rerating(self, above: Record, line: Record) -> bool:
        if self.stage is None or not is_word("after", as_text(line.cells[self.stage])):
            return False
        if above.rerating or any(line.cells[c] not in ("", above.cells[c]) for c in (self.name, *self.causes)):
            self.notes.add(
                "later ratings on rows of their own",
                f"{line.address(self.stage)}: the row is marked {quoted(line.cells[self.stage])}, but does not follow "
                "the same failure mode's first rating.",
            )
            return False
        above.rerating = line
        return True

    def _take_part(self, records: list[Record], line: Record, own: dict[int, Cell]) -> bool:
        given = [key for key, column in self.rated.items() if column in own]
        if not given or any(column in own for column in (self.name, *self.causes)):
            return False
        lacks_one = any(line.cells[self.rated[key]] == "" for key in "OD")
        if any(column in own for column in self.effects):
            return given == ["S"] and lacks_one and self._take_effect(records, line)
        if not any(column in own for column in self.controls):
            return False
        above = records[-1]
        if all(above.cells[self.rated[key]] == "" for key in given):
            for key in given:
                _move(line, above, self.rated[key])
            return True
        if "S" not in given and len(given) == 1 and lacks_one:
            return self._choose([above], line, given[0], "control", "best")
        if self.causes:
            self.notes.add(
                "rows that rate a failure mode again",
                f"{line.address(self.rated[given[0]])}: the row rates {quoted(above.cells[self.name])} again with no "
                "cause of its own, and became a row of its own. Delete it if it is a later state of the row above.",
            )
        return False

    def _take_effect(self, records: list[Record], line: Record) -> bool:
        """Every cause that shares the severity above shares the further effect too."""
        column, effect = self.rated["S"], self.effects[0]
        latest = islice(reversed(records), MOST_CAUSES + 1)
        sharing = list(takewhile(lambda record: record.position(column) == records[-1].position(column), latest))
        earlier = {as_text(record.cells[effect]) for record in sharing}
        if len(sharing) > MOST_CAUSES or sum(map(len, earlier)) > limits.MAX_CELL_LENGTH:
            return False
        if not self._choose(sharing, line, "S", "effect", "worst"):
            return False
        joined = {text: f"{text}\n{as_text(line.cells[effect])}".strip() for text in earlier}
        for record in sharing:
            record.cells[effect] = joined[as_text(record.cells[effect])]
        line.cells[effect] = ""
        return True

    def _choose(self, records: list[Record], line: Record, key: str, subject: str, which: str) -> bool:
        column = self.rated[key]
        old, new = number_in(records[0].cells[column]), number_in(line.cells[column])
        if old is None or new is None:
            return False
        higher_wins = (which == "worst") != (key in self.reverse)
        if new > old if higher_wins else new < old:
            for record in records:
                _move(line, record, column)
        self.notes.add(
            "ratings of further effects and controls",
            f"{line.address(column)} rates a further {subject} of {quoted(records[0].cells[self.name])}. The {which} "
            f"{subject} sets the {CLASSIC_FACTORS[key].lower()}.",
        )
        return True


def _move(line: Record, record: Record, column: int) -> None:
    record.cells[column], record.sources[column] = line.cells[column], line.line


def _names_stages(cells: list[Cell]) -> bool:
    """Whether a column says "before" and "after", and nothing else."""
    said = {as_text(cell) for cell in cells}
    return len(said) == 2 and all(any(is_word(kind, text) for text in said) for kind in ("before", "after"))
