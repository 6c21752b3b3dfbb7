import json

import pytest

from methods.engines import Factor, Judgment, MethodError, Opinion, Panelist, Row, Snapshot, run

from .builders import TERMS, sheet, triangle

# Runs keep their snapshots in this form, so every later version must read it.
FORMAT_1 = {
    "format": 1,
    "factors": [
        {"key": "S", "name": "Severity", "lower_is_riskier": False, "scale": [1, 10]},
        {"key": "RI", "name": "Repairability", "lower_is_riskier": True, "scale": [1, 5]},
    ],
    "codes": ["A", "B"],
    "names": ["Leak", "Crack"],
    "ids": [7, None],
    "agreed": [[[5, 7, 9], None], [2.5, 4]],
    "counts": [[0, [3, 0, 4]]],
    "experts": [{"name": "Editor", "weight": 1}, {"name": "Expert", "weight": 0.5}],
    "opinions": {"cells": [1, 1], "experts": [0, 1], "values": [[3, 5, 7], 8], "terms": ["F", ""]},
    "judgments": [[1, "S", "RI", [1, 2, 3]]],
}


def built():
    opinions = {"S": [Opinion(1, triangle(8.0)), Opinion(0, TERMS["F"], "F")]}
    return Snapshot.build(
        [Factor("RI", "Repairability", True, (1, 5)), Factor("S", "Severity")],
        [
            Row("A", "Leak", {"S": TERMS["MG"], "RI": triangle(2.5)}, counts=(3, 0, 4), id=7),
            Row("B", "Crack", {"RI": triangle(4)}, opinions),
        ],
        [Panelist("Editor"), Panelist("Expert", 0.5)],
        [Judgment(1, "S", "RI", (1, 2, 3))],
    )


def test_the_stored_form_is_written_and_read_as_in_format_1():
    stored = Snapshot.from_json(json.loads(json.dumps(FORMAT_1, sort_keys=True)))
    assert built().to_json() == stored.to_json() == FORMAT_1
    params = {"weights": {"method": "fuzzy_ahp"}}
    result = run(stored, "fuzzy_rpn", params).to_json()
    assert result == run(built(), "fuzzy_rpn", params).to_json()
    assert [row.get("id") for row in result["rows"]] == [7, None]


def test_the_stored_form_follows_the_contents():
    assert sheet([(1, 2, 3)]).to_json() == sheet([(3.0, 2, 1)], "DOS").to_json()
    variants = [sheet([(1, 2, 3)]), sheet([(1, 2, 4)]), sheet([(1, 2, [3])]), sheet([(1, 2, 3)], counts={0: [1]})]
    assert len({json.dumps(snapshot.to_json()) for snapshot in variants}) == 4


def test_an_empty_snapshot_can_be_stored():
    assert len(Snapshot.from_json(sheet([]).to_json())) == 0


def test_a_later_format_is_refused():
    with pytest.raises(MethodError, match="format"):
        Snapshot.from_json(FORMAT_1 | {"format": 2})


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (Row("A", "", {"S": (3, 2, 1)}), "rising order"),
        (Row("A", "", {"S": triangle(float("nan"))}), "finite"),
        (Row("A", "", opinions={"S": [Opinion(4, triangle(1))]}), "not on the panel"),
        (Row("A", "", counts=(-1,)), "0 or more"),
    ],
)
def test_unsound_contents_are_refused(row, message):
    with pytest.raises(MethodError, match=message):
        Snapshot.build([Factor("S", "Severity")], [row])
