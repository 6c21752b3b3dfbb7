"""Several rankings side by side, over the rows that all of them rank."""

from collections.abc import Iterable
from dataclasses import asdict
from functools import cached_property, reduce
from typing import Any

import numpy as np

from analyses.wording import counted, named
from methods.engines import Snapshot
from methods.engines import comparison as statistics
from methods.engines.dominance import check_dominance
from methods.engines.errors import listing
from methods.engines.numeric import Array, plain
from methods.studies.entries import Entry, identity


class Comparison:
    """`ranks` is (entries, shared rows), counted anew among those rows, which come in order of mean rank."""

    def __init__(self, entries: list[Entry], current: Snapshot, top: int) -> None:
        self.entries, self.top = entries, top
        self.titles = [entry.title for entry in entries]
        own_ids = [entry.ids for entry in entries]
        shared = reduce(np.intersect1d, own_ids[1:], np.sort(own_ids[0]))
        columns = [np.intersect1d(ids, shared, return_indices=True)[1] for ids in own_ids]
        ranks = statistics.rerank(np.array([entry.ranks[at] for entry, at in zip(entries, columns, strict=True)]))
        means = statistics.mean_ranks(ranks)
        order = np.lexsort((ranks.min(axis=0), means))
        self.ids, self.ranks, self.means = shared[order], ranks[:, order], means[order]
        self.spread = np.ptp(self.ranks, axis=0)
        self.tops = (self.ranks <= top).sum(axis=0)
        # A row goes by its present code and name; a deleted one by those that a run stored.
        self._places = {
            pk: (snapshot, position)
            for snapshot in [*(entry.snapshot for entry in entries if entry.run), current]
            for position, pk in enumerate(snapshot.ids)
        }

    def __len__(self) -> int:
        return len(self.ids)

    def listed(self, show: str, order: str = "mean") -> Array:
        """The positions of the rows to list."""
        agreed = self.tops == len(self.entries)
        masks = {"all": self.tops >= 0, "agreed": agreed, "disputed": (self.tops > 0) & ~agreed}
        chosen = np.flatnonzero(masks[show])
        return chosen[np.argsort(-self.spread[chosen], kind="stable")] if order == "spread" else chosen

    def rows(self, positions: Iterable[int]) -> list[dict[str, Any]]:
        return [
            self._identity(self.ids[at])
            | {
                "ranks": self.ranks[:, at].tolist(),
                "mean_rank": float(self.means[at]),
                "spread": int(self.spread[at]),
                "votes": int(self.tops[at]),
                "agreed": bool(self.tops[at] == len(self.entries)),
                "disputed": bool(0 < self.tops[at] < len(self.entries)),
            }
            for at in positions
        ]

    def _identity(self, pk: int) -> dict[str, Any]:
        return identity(*self._places[pk])

    def _codes(self, ids: Array) -> list[str]:
        return [self._identity(pk)["code"] for pk in ids.tolist()]

    @cached_property
    def figures(self) -> dict[str, Any]:
        """Lists and matrices follow `methods`. None stands for a statistic that is undefined."""
        ranks, count = self.ranks, len(self.entries)
        chances = statistics.srd_by_chance(ranks, self.means) if len(self) > 1 else []
        return {
            "methods": [entry.key for entry in self.entries],
            "titles": self.titles,
            "compared": len(self),
            "top": self.top,
            "agreed": self._codes(self.ids[self.listed("agreed")]),
            "disputed": self._codes(self.ids[self.listed("disputed")]),
            "spearman": plain(statistics.spearman(ranks)),
            "kendall": plain(statistics.kendall(ranks)),
            "top_overlap": plain(statistics.top_overlap(ranks, self.top)),
            "srd": plain(statistics.srd(ranks, self.means)),
            "srd_random": [asdict(chance) for chance in chances] or [None] * count,
            "ties": [statistics.ties(ranking) for ranking in ranks],
            "dominance": [_dominance(entry) for entry in self.entries],
            **self._left_out(),
            "warnings": self._warnings(),
        }

    def _warnings(self) -> list[str]:
        """A consensus repeats its members' warnings, under their titles."""
        titled = [(warning, f"{entry.title}: {warning}") for entry in self.entries for warning in entry.warnings]
        said = {text for _, text in titled}
        return [text for warning, text in titled if warning not in said]

    def _left_out(self) -> dict[str, list[str]]:
        leaders = np.unique(np.concatenate([entry.ids[entry.ranks <= self.top] for entry in self.entries]))
        known = np.array(list(self._places), dtype=np.int64)
        return {
            "left_out": self._codes(known[~np.isin(known, self.ids)]),
            "left_out_of_top": self._codes(np.setdiff1d(leaders, self.ids)),
        }

    def sentences(self) -> list[str]:
        """What the comparison says, for someone who reads nothing else. It needs two rankings and two rows."""
        agreed, top = self.figures["agreed"], f"the top {self.top:,}"
        every = "Both rankings" if len(self.entries) == 2 else f"All {len(self.entries)} rankings"
        if len(self) <= self.top:
            said = [f"With {len(self)} failure modes, all are in {top}. Choose a smaller top to see disputes."]
        elif agreed:
            said = [f"{every} put {listing(map(named, agreed))} in {top}."]
        else:
            said = [f"No failure mode is in {top} of every ranking: the choice of method decides what comes first."]
            first = listing(map(named, self._codes(self.ids[self.means == self.means[0]])))
            said.append(f"First by mean rank: {first}.")
        return said + self._agreement() + self._ties() + self._reversals()

    def _agreement(self) -> list[str]:
        rho = self.figures["spearman"]
        pairs = [(value, j, i) for i, line in enumerate(rho) for j, value in enumerate(line[:i]) if value is not None]
        if not pairs:
            return []
        lowest, i, j = min(pairs)
        if not self.spread.any():
            return ["The rankings are identical from first place to last."]
        grades = ((0.9, "agree closely"), (0.7, "agree broadly"), (0.4, "agree only loosely"), (-1, "disagree"))
        verdict = next(words for floor, words in grades if round(lowest, 2) >= floor)
        which = f"the least alike, {self.titles[i]} and {self.titles[j]}," if len(rho) > 2 else "the two"
        return [f"Over the whole list, {which} {verdict} (Spearman {lowest:.2f}, where 1 is the same order)."]

    def _ties(self) -> list[str]:
        counts = [ties["distinct"] for ties in self.figures["ties"]]
        fewest = min(counts)
        if fewest == len(self):
            return ["No ranking leaves a tie."]
        titles = [title for title, count in zip(self.titles, counts, strict=True) if count == fewest]
        ranks = f"{counted(fewest, 'rank')} for {len(self):,} failure modes"
        return [f"Ties are most common under {listing(titles, 3)}: only {ranks}."]

    def _reversals(self) -> list[str]:
        checks = zip(self.titles, self.figures["dominance"], strict=True)
        failing = listing(title for title, check in checks if check["violations"])
        text = f"Take care with {failing}: a failure mode ranks below one that is no riskier on any factor."
        return [text] if failing else []


def _dominance(entry: Entry) -> dict[str, Any]:
    """Over all the rows that this ranking has, on the ratings that it was made from."""
    found = check_dominance(entry.risk, entry.ranks)

    def described(index: int) -> dict[str, Any]:
        ratings = dict(zip(entry.snapshot.keys, plain(np.abs(entry.risk[:, index])), strict=False))
        return entry.row(index) | {"ratings": ratings, "rank": int(entry.ranks[index])}

    examples = [{"riskier": described(riskier), "milder": described(milder)} for riskier, milder in found.examples]
    return {"pairs": found.pairs, "violations": found.violations, "examples": examples}
