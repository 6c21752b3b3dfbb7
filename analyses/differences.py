"""What differs between the contents of two revisions. Rows and actions are matched by id, so a new code is a change."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from analyses.readable import Line, lines_between

Content = Mapping[str, Any]
_SCORES = {"rpn": "RPN", "priority": "Action priority", "prism": "PRISM"}


class Difference(NamedTuple):
    """`subject` is `project`, `factor` or `failure_mode`; `change` is `added`, `removed` or `changed`."""

    subject: str
    change: str
    code: str
    name: str
    lines: list[Line]


def differences_between(old: Content, new: Content) -> list[Difference]:
    found = []
    if lines := lines_between(old["project"], new["project"], "project"):
        found.append(Difference("project", "changed", "", new["project"]["name"], lines))
    for change, a, b in _pairs(old["factors"], new["factors"], "key"):
        if lines := lines_between(_factor(a), _factor(b), "factor"):
            found.append(Difference("factor", change, (b or a)["key"], (b or a)["name"], lines))
    for change, a, b in _pairs(old["rows"], new["rows"], "id"):
        if lines := list(_row_lines(a, b)):
            found.append(Difference("failure_mode", change, (b or a)["code"], (b or a)["name"], lines))
    return found


def _pairs(old: list[Content], new: list[Content], key: str) -> Iterator[tuple[str, Content, Content]]:
    earlier = {item[key]: item for item in old}
    for item in new:
        match = earlier.pop(item[key], {})
        if match != item:
            yield "changed" if match else "added", match, item
    yield from (("removed", item, {}) for item in earlier.values())


def _factor(factor: Content) -> dict[str, Any]:
    if not factor:
        return {}
    scale = factor["scale"]
    state = {"name": factor["name"], "lower_is_riskier": factor["lower_is_riskier"]}
    state["scale"] = f"{scale['minimum']} to {scale['maximum']}"
    for level in scale["levels"]:
        corners = ", ".join(f"{corner:g}" for corner in dict.fromkeys(level["triangle"]))
        state[f"level {level['key']}"] = f"{level['label']} ({corners}) {level['criteria']}".strip()
    return state


def _row_lines(old: Content, new: Content) -> Iterator[Line]:
    apart = {"id", "actions", "severe_but_low", *_SCORES}
    yield from lines_between(_without(old, apart), _without(new, apart))
    for score, title in _SCORES.items():
        yield from (
            line._replace(what=title) for line in lines_between({score: old.get(score)}, {score: new.get(score)})
        )
    for change, a, b in _pairs(old.get("actions", []), new.get("actions", []), "id"):
        named = f"Action “{b['description'][:40]}”" if change == "changed" else "Action"
        for line in lines_between(_without(a, {"id"}), _without(b, {"id"}), "action"):
            yield line if line.what == "Action" else line._replace(what=f"{named}: {line.what}")


def _without(state: Content, fields: set[str]) -> dict[str, Any]:
    return {field: value for field, value in state.items() if field not in fields}
