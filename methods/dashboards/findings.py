"""The dashboard in plain sentences, for someone who reads nothing else."""

from typing import NamedTuple

from django.template.defaultfilters import date, pluralize
from django.urls import reverse
from django.utils.text import Truncator

from analyses.models import Action
from analyses.templatetags.workbench import number
from analyses.wording import counted, named
from methods.dashboards.leaders import rivals
from methods.dashboards.overview import Overview
from methods.dashboards.register import Register
from methods.dashboards.risks import Risk
from methods.engines import METHODS
from methods.engines.errors import listing

MOST_RIVALS = 2


class Finding(NamedTuple):
    """A sentence whose opening words, `subject`, link to the rows behind them."""

    subject: str
    rest: str
    url: str = ""

    def __str__(self) -> str:
        return self.subject + self.rest


def findings(overview: Overview) -> dict[str, list[Finding]]:
    """By the question that they answer."""
    if not overview.register.ranked:
        return {"risks": _gaps(overview), "trust": [], "actions": []}
    return {"risks": _risks(overview), "trust": _agreement(overview) + _gaps(overview), "actions": _actions(overview)}


def _risks(overview: Overview) -> list[Finding]:
    register, counts = overview.register, overview.counts
    first = [risk for risk in register.ranked if risk.rank == register.ranked[0].rank]
    if len(first) > 1:
        found = [Finding(listing((named(risk.code) for risk in first), 3), " tie for first place.", register.link())]
    else:
        name = Truncator(" ".join(first[0].name.split()).rstrip(".")).chars(120)
        found = [
            Finding(f"Fix {named(first[0].code)} first", f": {name}.", reverse("failure-mode", args=[first[0].id]))
        ]
    kind = "high priority" if register.assessment.basis == "action_priority" else "high risk"
    if high := counts["high"]:
        subject = f"{high:,} of {counted(len(register.by_rpn), 'rated failure mode')}"
        found.append(Finding(subject, f" {pluralize(high, 'is,are')} {kind}.", register.link(show="high")))
    elif high == 0:
        found.append(Finding("", f"No rated failure mode is {kind}."))
    if hidden := counts["hidden"]:
        rest = f" {pluralize(hidden, 'is,are')} high on two ratings, though low by RPN: {_codes(register, 'hidden')}."
        found.append(Finding(counted(hidden, "hidden risk"), rest, register.link(show="hidden")))
    if severe := counts["severe"]:
        rest = f" {pluralize(severe, 'has,have')} {register.assessment.severe_label.lower()}, whatever the rank: "
        rest += f"{_codes(register, 'severe')}."
        found.append(Finding(counted(severe, "failure mode"), rest, register.link(show="severe")))
    return found


def _codes(register: Register, show: str) -> str:
    return listing((named(risk.code) for risk in register.selection(show)), 3)


def _agreement(overview: Overview) -> list[Finding]:
    register, leaders, methods = overview.register, overview.leaders, len(overview.compared)
    if len(register.ranked) == 1:
        return [Finding("", "Only one failure mode is ranked, so there is no order to doubt.")]
    if methods == 1:
        return [Finding("", "No other method can rank these rows, so the order has no second opinion.")]
    keys = ",".join(method.key for method in overview.compared)
    url = f"{reverse('comparison', args=[register.project.pk])}?methods={keys}&top={overview.top}"
    # Of several that tie for first place, the one that the other methods favour.
    first = max((one for one in leaders if one.risk.rank == leaders[0].risk.rank), key=lambda one: one.firsts)
    subject = f"All {methods} methods" if first.firsts == methods else f"{first.firsts} of {methods} methods"
    found = [
        Finding(subject, f" put{pluralize(first.firsts, 's,')} {named(first.risk.code)} first, alone or tied.", url)
    ]
    if overview.has_cut and overview.top > 1:
        firm = [named(leader.risk.code) for leader in leaders if leader.is_unanimous]
        loose = [named(leader.risk.code) for leader in leaders if not leader.is_unanimous]
        sentences = [
            f"{listing(firm)} stay{pluralize(firm, 's,')} in the top {overview.top} under every one." if firm else "",
            f"Whether {listing(loose)} belong{pluralize(loose, 's,')} in the top {overview.top} depends on the method."
            if loose
            else "",
        ]
        found += [Finding("", sentence) for sentence in sentences if sentence]
    for codes, others in list(rivals(register, overview.ranks, overview.top).items())[:MOST_RIVALS]:
        rows = listing(map(named, codes), 3)
        rest = f" put{pluralize(others, 's,')} {rows} first, from outside this top {overview.top}."
        found.append(Finding(listing(METHODS[key].title for key in others), rest, register.link(method=others[0])))
    return found


def _gaps(overview: Overview) -> list[Finding]:
    register, found = overview.register, []
    if unrated := overview.counts["unrated"]:
        rest = f" {pluralize(unrated, 'is,are')} not fully rated and could be riskier than any listed."
        found.append(Finding(counted(unrated, "failure mode"), rest, register.link(show="unrated")))
    if unranked := overview.counts["unranked"]:
        rest = f" lack{pluralize(unranked, 's,')} a further rating that {register.method.title} needs."
        found.append(Finding(counted(unranked, "failure mode"), rest, register.link(show="unranked")))
    factors = register.assessment.snapshot.factors
    if unused := [factor.name for factor in factors if factor not in register.result.problem.matrix.factors]:
        found.append(Finding("", f"This order ignores {listing(unused)}; TOPSIS and VIKOR use every factor."))
    return found


def _actions(overview: Overview) -> list[Finding]:
    register, counts, found = overview.register, overview.counts, [_acting_on(overview.register.ranked[0])]
    if idle := counts["no_action"]:
        rest = f" {pluralize(idle, 'has,have')} no action."
        found.append(Finding(counted(idle, "high risk"), rest, register.link(show="no_action")))
    elif counts["high"]:
        found.append(Finding("Every high risk", " has an action.", register.link(show="high")))
    if late := len(overview.overdue):
        found.append(Finding(counted(late, "action"), f" {pluralize(late, 'is,are')} overdue.", overdue_link(overview)))
    elif any(risk.actions for risk in register.risks):
        found.append(Finding("", "No action is overdue."))
    if (progress := overview.progress).rows:
        before, after, planned = (number(s.total_rpn, 0) for s in (progress.before, progress.after, progress.planned))
        rest = f": RPN {'stands at' if after == before else f'has gone from {before} to'} {after} in total"
        rest += "." if planned == after else f", and should reach {planned} once all actions are finished."
        found.append(Finding(counted(progress.count, "re-rated failure mode"), rest, register.link("before-and-after")))
    return found


def _acting_on(risk: Risk) -> Finding:
    url = reverse("failure-mode", args=[risk.id]) + "#actions"
    if not risk.actions:
        return Finding("Nobody is acting", f" on {named(risk.code)} yet.", url)
    action = risk.actions[0]
    if action.status == Action.Status.DONE:
        return Finding(f"The actions on {named(risk.code)}", " are done, but its ratings still put it first.", url)
    who = Truncator(action.owner).chars(60) or "An action with no owner"
    due = f", {'overdue since' if action.is_overdue else 'due'} {date(action.due_date, 'j M Y')}"
    return Finding(who, f" is on {named(risk.code)}{due if action.due_date else ''}.", url)


def overdue_link(overview: Overview) -> str:
    """The list of actions knows no items, so an item's overdue actions are shown with their rows."""
    register = overview.register
    if register.item:
        return register.link(show="overdue")
    return reverse("actions", args=[register.project.pk]) + "?filter=overdue"
