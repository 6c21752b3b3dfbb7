"""The report as a PDF. Text reaches Typst only as JSON data, so none of it is read as markup."""

import json
import re
import subprocess
import sys
import threading
from dataclasses import asdict
from typing import Any

from django.utils import timezone

from analyses.sheets.grid import clean
from analyses.templatetags.workbench import number
from methods.dashboards.register import Register
from methods.models import Run
from methods.reports import record, typeset
from methods.reports.contents import sections
from methods.reports.document import LEVEL_FILLS, MOST_PDF_ROWS, Section, Table, Value

MOST_TABLE_CHARACTERS = 400_000
MOST_CELL_CHARACTERS = 1500
MOST_CELL_LINES = 25
PAGE_CHARACTERS = 180
# One at a time: a full report takes a few hundred megabytes while it is set.
_TYPESETTER = threading.Lock()


def pdf_report(register: Register, user: Any, run: Run | None = None) -> bytes:
    command, report = [sys.executable, "-P", typeset.__file__], report_json(register, user, run).encode()
    with _TYPESETTER:
        return subprocess.run(command, input=report, stdout=subprocess.PIPE, check=True).stdout


def report_json(register: Register, user: Any, run: Run | None = None) -> str:
    project = register.project
    content = sections(register, user, run, record.worksheet_section(register), record.actions_section(register))
    title = " ".join(clean(project.name).split())
    report = {
        "title": _breakable(title, 50),
        "footer": f"{title[:80]} · data version {project.data_version} · {timezone.localdate()}",
        "fills": LEVEL_FILLS,
        "sections": list(map(_section, content)),
    }
    return json.dumps(report, ensure_ascii=False)


def _section(section: Section) -> dict[str, Any]:
    table, notes = _table(section.table) if section.table else (None, [])
    return {
        "title": section.title,
        "notes": [_breakable(clean(note), 100) for note in (*section.notes, *notes)],
        "table": table,
        "points": [[title, [_breakable(clean(x), 40) for x in points]] for title, points in section.points.items()],
        "grids": list(map(asdict, section.grids)),
        "bars": [[_shortened(clean(label), 14), rpn, number(rpn, 0), share] for label, rpn, share in section.bars],
    }


def _table(table: Table) -> tuple[dict[str, Any], list[str]]:
    """The table, and a note for whatever had to be left out."""
    titles, shares = zip(*table.columns, strict=True)
    widths = [max(PAGE_CHARACTERS * share // sum(shares) - 1, 3) for share in shares]
    rows: list[list[str]] = []
    room, is_cut = MOST_TABLE_CHARACTERS, False
    for row in table.rows[:MOST_PDF_ROWS]:
        whole = list(map(_text, row))
        cells = [_shortened(text, min(MOST_CELL_CHARACTERS, 40 * w)) for text, w in zip(whole, widths, strict=True)]
        rows.append(list(map(_breakable, cells, widths)))
        is_cut |= cells != whole
        if (room := room - sum(map(len, cells))) < 0:
            break
    notes = ["Text that ends in … is shortened; the workbook has all of it."] * is_cut
    if len(rows) < len(table.rows):
        notes.append(f"These are the first {len(rows):,} of {len(table.rows):,} lines; the workbook has them all.")
    numeric = [any(isinstance(row[n], int | float) for row in table.rows[:MOST_PDF_ROWS]) for n in range(len(widths))]
    return {"header": titles if table.has_header else None, "widths": shares, "numeric": numeric, "rows": rows}, notes


def _text(value: Value) -> str:
    if isinstance(value, int | float):
        return number(value, 2 if abs(value) >= 1 else 4)
    return "" if value is None else clean(str(value))


def _shortened(text: str, length: int) -> str:
    short = "\n".join(text[:length].split("\n")[:MOST_CELL_LINES])
    return text if short == text else short + "…"


def _breakable(text: str, width: int) -> str:
    """Lets a word that is wider than its column wrap. Chinese and Japanese wrap anywhere already."""
    return re.sub(rf"[^\s\u2e80-\uffff]{{{width}}}(?=\S)", "\\g<0>\u200b", text) if len(text) > width else text
