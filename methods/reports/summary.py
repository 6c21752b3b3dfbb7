"""The first part of a report: what the dashboard shows."""

from typing import Any

from django.utils import timezone

from analyses.models import Action, Project
from analyses.templatetags.workbench import number, percent
from methods.charts.risk_map import PartialMap, partial_maps
from methods.dashboards.findings import findings
from methods.dashboards.overview import Overview
from methods.dashboards.progress import STAGES
from methods.dashboards.register import NO_ITEM, Register
from methods.dashboards.risks import ActionNote, Risk
from methods.engines.numeric import reaches
from methods.reports.document import Grid, Section, Table, Value

NAMED = (("ID", 9), ("Failure mode", 44))
QUESTIONS = {"risks": "What to fix first", "trust": "How far to trust that", "actions": "Who is acting"}
TIME = "%Y-%m-%d %H:%M %Z"


def summary(overview: Overview, user: Any) -> Section:
    register, project = overview.register, overview.register.project
    points = {QUESTIONS[key]: list(map(str, found)) for key, found in findings(overview).items() if found}
    if simulation := overview.simulation:
        stale = " on earlier data" if simulation.run.is_stale else ""
        sentence = f"Simulation of {simulation.method.title}{stale}: {simulation.sentences[0]}"
        points.setdefault(QUESTIONS["trust"], []).append(sentence)
    counts = [(title, overview.counts.get(level)) for level, title in register.assessment.levels.items()]
    facts = {
        "Project": project.name,
        "FMEA no.": project.reference,
        "Scope": project.description,
        "Report made": f"{timezone.localtime():{TIME}} by {user}",
        "Data version": _version(project),
        "Revision": _revision(project),
        "Ranked by": register.method.title,
        "Failure modes": f"{len(register.risks):,} ("
        + ", ".join(f"{title.lower()} {count:,}" for title, count in counts if count is not None)
        + ")",
        "Source": project.credit,
    }
    notes = [register.assessment.basis_note] if register.by_rpn else ["No failure mode is fully rated yet."]
    table = Table([("", 18), ("", 120)], [fact for fact in facts.items() if fact[1]], has_header=False)
    return Section("Summary", list(filter(None, notes)), table, points)


def _version(project: Project) -> str:
    text = f"{project.data_version}; last change {timezone.localtime(project.changed_at):{TIME}}"
    if Project.objects.filter(pk=project.pk, data_version=project.data_version).exists():
        return text
    return f"{text}. The data changed while this report was being made: make it again for the record."


def _revision(project: Project) -> str:
    revisions = project.revisions.filter(data_version=project.data_version).select_related("approved_by")
    revision = revisions.defer("content").first()
    if revision is None:
        return "None holds this data version: this is the working worksheet."
    when = revision.approved_at
    state = f"approved by {revision.approved_by} on {timezone.localdate(when)}" if when else "not approved"
    return f"{revision.name} ({state}) holds this data version. Actions are shown as they are today."


def level_text(risk: Risk) -> str:
    words = [] if risk.level == "other" else [risk.level.capitalize()]
    if risk.severe and risk.priority == "L":
        words.append("S ≥ 9")
    return ", ".join(words + ["hidden risk"] * risk.hidden)


def acting_text(risk: Risk) -> str:
    def state(action: ActionNote) -> str:
        due = f", due {action.due_date}" if action.due_date and action.status in Action.UNFINISHED else ""
        return ("overdue" if action.is_overdue else Action.Status(action.status).label.lower()) + due

    return "\n".join(f"{action.owner or 'No owner'}: {state(action)}" for action in risk.actions) or "No action"


def top_risks(overview: Overview) -> Section:
    method, compared = overview.register.method, ", ".join(method.title for method in overview.compared)
    columns = [("Rank", 6), *NAMED, ("Why", 52), ("Priority", 12), ("RPN", 7), ("By method", 19), ("Who is acting", 26)]
    rows = []
    for leader in overview.leaders:
        risk, agreement = leader.risk, leader.rank_range.capitalize()
        if overview.has_cut:
            agreement += f"\nTop {overview.top} in {leader.votes} of {len(leader.ranks)}"
        rows.append(
            [risk.rank, risk.code, risk.name, leader.reason, level_text(risk), risk.rpn, agreement, acting_text(risk)]
        )
    notes = [
        f"{method.title}: {method.rewards} RPN is severity × occurrence × detection.",
        f"The methods compared: {compared}.",
    ]
    if overview.tied_beyond:
        notes.append(f"Further rows that share the last of these ranks: {overview.tied_beyond:,}.")
    return Section("Top risks", notes, Table(columns, rows))


def watch_list(register: Register) -> Section:
    def concerns(risk: Risk) -> str:
        found = {
            register.assessment.severe_label: risk.severe,
            "Hidden risk": risk.hidden,
            "High with no action": risk.level == "high" and not risk.actions,
            "Overdue action": any(action.is_overdue for action in risk.actions),
            "Unrated": risk.level == "unrated",
        }
        return "; ".join(title for title, applies in found.items() if applies)

    columns = [("Rank", 6), *NAMED, *((key, 5) for key in "SOD"), ("Priority", 14), ("Why it is here", 40)]
    rows = [
        [risk.rank, risk.code, risk.name, *map(risk.ratings.get, "SOD"), level_text(risk), why, acting_text(risk)]
        for risk in register.risks
        if (why := concerns(risk))
    ]
    note = "Look at these whatever their rank. A hidden risk is high on two ratings, yet RPN would pass it over."
    return Section("Watch list", [note], Table([*columns, ("Who is acting", 26)], rows))


def risk_maps(overview: Overview) -> Section:
    assessment, matrix = overview.register.assessment, overview.matrix
    factors, prism = assessment.snapshot.factors, assessment.result("prism")
    letters = {"high": " H", "medium": " M", "low": " L"}
    lines = [
        (line[0].severity, [(f"{c.count}{letters.get(c.level, '')}", c.level) if c.level else ("", "") for c in line])
        for line in matrix
    ]
    grids = [Grid("Risk matrix", factors[0].name, factors[1].name, [cell.occurrence for cell in matrix[0]], lines)]
    notes = ["Each cell counts its failure modes. In the risk matrix, a letter is the highest priority among them."]
    if prism:
        grids += map(_partial_map, partial_maps(factors, prism.to_json()))
        notes.append(
            f"In the partial risk maps, the shaded cells reach PRISM's threshold of {prism.params['threshold']:g}. "
            "* marks a cell in which a row's exact ratings reach it."
        )
    return Section("Risk maps", notes, grids=grids)


def _partial_map(partial: PartialMap) -> Grid:
    counts = {(cell.x, cell.y): f"{len(cell.rows)}{'*' if cell.over else ''}" for cell in partial.cells}

    def cell(x: int, y: int) -> tuple[str, str]:
        return counts.get((x, y), ""), "high" if reaches(partial.risk(x, y), partial.threshold) else ""

    lines = [(label, [cell(x, y) for x in partial.x.cells]) for y, (_, label) in reversed(partial.y.cells.items())]
    columns = [label for _, label in partial.x.cells.values()]
    return Grid(f"Partial risk map {partial.title}", partial.y.factor.name, partial.x.factor.name, columns, lines)


def pareto_section(overview: Overview) -> Section:
    pareto, rated = overview.pareto, len(overview.register.by_rpn)
    notes = [
        f"{pareto.vital_few:,} of {rated:,} failure modes carry at least 80% of the total RPN "
        f"of {number(pareto.total_rpn, 0)}."
    ]
    each = "a failure mode" if pareto.bars and pareto.bars[0].risk else "a group of places by RPN"
    notes.append(f"Each bar is {each}, with the running share of the total.")
    return Section("Pareto", notes, bars=[(bar.label, bar.rpn, percent(bar.cumulative_share)) for bar in pareto.bars])


def items_section(overview: Overview) -> Section:
    items = [] if [item.item for item in overview.items] == [NO_ITEM] else overview.items
    levels = [(title, 16) for title in overview.register.assessment.levels.values()]
    rows: list[list[Value]] = [[item.item, *item.levels.values(), item.total_rpn] for item in items]
    return Section("Risk by item", table=Table([("Item or step", 50), *levels, ("Total RPN", 12)], rows))


def progress_section(overview: Overview) -> Section:
    progress = overview.progress
    columns = [column for title in STAGES.values() for column in ((f"{title}: RPN", 14), ("Priority", 14))]
    rows: list[list[Value]] = [
        [row.risk.code, row.risk.name, *(value for stage in row.stages for value in (stage.rpn, level_text(stage)))]
        for row in progress.rows
    ]
    totals = [number(stage.total_rpn, 0) for stage in (progress.before, progress.after, progress.planned)]
    note = "Total RPN: {} before, {} after the finished actions, and {} once all are finished.".format(*totals)
    return Section("Before and after", [note], Table([*NAMED, *columns], rows))
