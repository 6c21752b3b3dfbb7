"""Which sections each format holds."""

from typing import Any

from methods.dashboards.overview import Overview, Verdict
from methods.dashboards.register import Register
from methods.models import Run
from methods.reports import record, summary
from methods.reports.document import Section

TOP_RISKS = 10


def sections(register: Register, user: Any, run: Run | None, *own: Section) -> list[Section]:
    """`own` are the format's own sections. A stored simulation takes the latest one's place."""
    overview = Overview(register, TOP_RISKS if len(register.ranked) > 2 * TOP_RISKS else 5)
    if run and run.simulation:
        overview.simulation = Verdict.of(run)
    runs = dict.fromkeys(filter(None, [overview.simulation and overview.simulation.run, run]))
    charts = [summary.risk_maps(overview), summary.pareto_section(overview)] if register.by_rpn else []
    body = [
        summary.top_risks(overview),
        *charts,
        summary.watch_list(register),
        summary.items_section(overview),
        summary.progress_section(overview),
        *map(record.run_section, runs),
        record.rankings(register),
        *own,
        record.methods_section(register),
    ]
    # Made last, since it says whether the data changed meanwhile.
    return [summary.summary(overview, user), *(section for section in body if not section.table or section.table.rows)]
