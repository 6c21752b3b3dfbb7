import pytest

from analyses.sheets import SheetError, read_counts
from tests.analyses.sheets.files import TEXT


def counts(content):
    sheet = read_counts(content.encode(), "counts.csv")
    return {history.code or history.name: history.counts for history in sheet.histories}, sheet.warnings


@pytest.mark.parametrize(
    "content",
    [
        "Code,Failure mode,W1,W2,Total\nFM1,Knot,3,0,3\nFM2,Hole,5,7,12\nTotal,,8,7,15",
        "Weekly failures\n\nFailure mode;W1;W2\nFM1;3;0\nFM2;5;7",
        "ID,Week,Count\nFM1,W1,3\n,W2,0\nFM2,W1,5\nFM2,W2,7",
        "Week,FM1,FM2\nW1,3,5\nW2,0,7",
    ],
)
def test_each_layout_gives_the_same_counts(content):
    assert counts(content) == ({"FM1": {"W1": 3, "W2": 0}, "FM2": {"W1": 5, "W2": 7}}, [])


def test_a_blank_is_no_zero_and_what_is_no_count_is_named():
    found, warnings = counts("Code,1,2,3,4,5\nFM1,3,,-1,1.200,4\nFM1,9")
    assert found == {"FM1": {"1": 3, "5": 4}}
    assert [warning[:2] for warning in warnings] == ["D2", "E2", "B3"]


def test_a_worksheet_is_not_taken_for_counts():
    with pytest.raises(SheetError, match="No failure counts"):
        counts(TEXT)
