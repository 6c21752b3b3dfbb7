"""Everything on a project's dashboard. The page, the API and the reports all read it."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.db.models import QuerySet

from analyses.models import Project
from methods.dashboards.breakdowns import Cell, ItemRisk, Pareto, pareto, risk_by_item, risk_matrix
from methods.dashboards.leaders import Leader, leaders, second_opinions
from methods.dashboards.progress import Progress, progress
from methods.dashboards.register import Register
from methods.dashboards.risks import ActionNote, Risk
from methods.engines import METHODS, Method
from methods.engines.numeric import Array
from methods.models import Run
from methods.simulation_verdict import verdict

DEFAULT_TOP = 5
COUNTED = ("high", "medium", "low", "hidden", "severe", "unrated", "unranked", "no_action")


class Overdue(NamedTuple):
    risk: Risk
    action: ActionNote


class Verdict(NamedTuple):
    run: Run
    method: Method
    sentences: list[str]

    @classmethod
    def of(cls, run: Run) -> "Verdict":
        return cls(run, METHODS[run.method], verdict(run.result or {}))


@dataclass
class Overview:
    register: Register
    top: int = DEFAULT_TOP

    @cached_property
    def counts(self) -> dict[str, int | None]:
        """None for what the project's scales give no meaning."""
        assessment = self.register.assessment
        meaningless = {"high", "medium", "low"} - assessment.levels.keys()
        meaningless |= {"no_action"} if "high" in meaningless else set()
        meaningless |= set() if "prism" in assessment.results else {"hidden"}
        counts = {show: None if show in meaningless else len(self.register.selection(show)) for show in COUNTED}
        return {"failure_modes": len(self.register.risks), **counts, "overdue_actions": len(self.overdue)}

    @cached_property
    def ranks(self) -> dict[str, Array]:
        return second_opinions(self.register)

    @cached_property
    def leaders(self) -> list[Leader]:
        return leaders(self.register, self.ranks, self.top)

    @property
    def has_cut(self) -> bool:
        """Whether any ranked row is left outside the top."""
        return len(self.register.ranked) > self.top

    @property
    def tied_beyond(self) -> int:
        """How many more rows share the last leader's rank."""
        return sum(risk.rank == self.leaders[-1].risk.rank for risk in self.register.ranked[self.top :])

    @property
    def compared(self) -> list[Method]:
        return [METHODS[key] for key in self.ranks]

    @cached_property
    def matrix(self) -> list[list[Cell]]:
        return risk_matrix(self.register)

    @cached_property
    def pareto(self) -> Pareto:
        return pareto(self.register)

    @cached_property
    def items(self) -> list[ItemRisk]:
        return risk_by_item(self.register)

    @cached_property
    def overdue(self) -> list[Overdue]:
        """The longest overdue first."""
        late = [Overdue(risk, action) for risk in self.register.risks for action in risk.actions if action.is_overdue]
        return sorted(late, key=lambda entry: str(entry.action.due_date))

    @cached_property
    def progress(self) -> Progress:
        return progress(self.register)

    @cached_property
    def simulation(self) -> Verdict | None:
        """The latest that finished."""
        run = finished_runs(self.register.project).filter(simulation__isnull=False).first()
        return Verdict.of(run) if run else None


def finished_runs(project: Project) -> QuerySet[Run]:
    return project.runs.filter(status=Run.Status.DONE).defer("snapshot")
