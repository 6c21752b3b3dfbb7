"""Import and export at 10,000 rows against 1,000. Run with `python -m benchmarks.files`."""

import os
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from benchmarks.ratios import Ratio, best_times, peak_megabytes, report
from benchmarks.scratch import scratch_installation

SIZES = (10_000, 1_000)
AT_MOST = 12


def invented_worksheet(rows: int, seed: int) -> bytes:
    draw = random.Random(seed)
    lines = ["Code,Item,Failure mode,Effect,Cause,Severity,Occurrence,Detection,Action,Owner,Due,Supplier"]
    for n in range(rows):
        ratings = ",".join(str(draw.randint(1, 10)) for _ in "SOD")
        action = f"Invented action {n},Quality,2027-03-04" if n % 3 == 0 else ",,"
        lines.append(
            f"C{n},Assembly {n // 50},Invented mode {n},Effect {n},Cause {n},{ratings},{action},Supplier {n % 9}"
        )
    return "\n".join(lines).encode()


def ratios() -> Iterator[Ratio]:
    from django.core.files.base import ContentFile
    from django.db import transaction

    from analyses.sheets import Mapping
    from analyses.sheets.form import write_csv
    from analyses.sheets.xlsx import write_xlsx
    from experts.models import User
    from experts.services.uploads import create_project_from, import_upload, read_upload
    from methods.exports import worksheet_form

    user = User.objects.create_user("owner")

    def upload(data: bytes, project: Any = None) -> Any:
        return read_upload("worksheet", ContentFile(data, "invented"), Mapping(), project)

    def import_and_undo(data: bytes, project: Any = None) -> None:
        with transaction.atomic():
            if project:
                import_upload(project, user, upload(data, project))
            else:
                create_project_from(user, "Invented", upload(data))
            transaction.set_rollback(True)

    def export(write: Any, project: Any) -> bytes:
        return write(worksheet_form(project))

    texts = [invented_worksheet(size, seed=1) for size in SIZES]
    projects = [create_project_from(user, "Invented", upload(text))[0] for text in texts]
    cases: dict[str, list[Callable[[], object]]] = {
        "import CSV": [partial(import_and_undo, text) for text in texts],
        "import xlsx": [partial(import_and_undo, export(write_xlsx, project)) for project in projects],
        "import CSV that changes every row": [
            partial(import_and_undo, invented_worksheet(size, seed=2), project)
            for size, project in zip(SIZES, projects, strict=True)
        ],
        "export CSV": [partial(export, write_csv, project) for project in projects],
        "export xlsx": [partial(export, write_xlsx, project) for project in projects],
    }
    for title, works in cases.items():
        large, small = best_times(*works, repeats=3, clock=_cpu_time)
        yield Ratio(f"{title}: time", large, small, at_most=AT_MOST)
        large, small = map(peak_megabytes, works)
        yield Ratio(f"{title}: memory", large, small, at_most=AT_MOST, unit="MB")


def _cpu_time() -> float:
    """With that of the process which opens workbooks."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


def main() -> int:
    with scratch_installation():
        return report("Import and export: 10,000 rows against 1,000", ratios())


if __name__ == "__main__":
    sys.exit(main())
