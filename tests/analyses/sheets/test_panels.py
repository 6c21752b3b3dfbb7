import pytest

from tests.analyses.sheets.files import text, warned, workbook

OPINIONS = {"E1": {"S": 9, "O": 2, "D": 4}, "E2": {"S": 8, "O": 3, "D": 5}}
LONG = "ID,Failure mode,Expert,S,O,D\nA1,Leak,E1,9,2,4\n"


@pytest.mark.parametrize(
    "content",
    [
        LONG + "A1,Leak,E2,8,3,5",
        LONG + ",,E2,8,3,5",
        "No,Failure mode,Rater,S,O,D\n1,Leak,E1,9,2,4\n2,Leak,E2,8,3,5",
        "Expert,Failure mode,S,O,D\nE1,Leak,9,2,4\nE2,LEAK,8,3,5",
        "Failure mode,Severity,,Occurrence,,Detection,\n,E1,E2,E1,E2,E1,E2\nLeak,9,8,2,3,4,5",
        "Failure mode,S,S,O,O,D,D\n,E1,E2,E1,E2,E1,E2\nLeak,9,8,2,3,4,5",
        ",E1,,,E2,,\nFailure mode,S,O,D,S,O,D\nLeak,9,2,4,8,3,5",
        "Failure mode,E1,,,E2,,\n,S,O,D,S,O,D\nLeak,9,2,4,8,3,5",
        "Failure mode,S_E1,S_E2,O_E1,O_E2,D_E1,D_E2\nLeak,9,8,2,3,4,5",
        "Failure mode,E1 Severity,E2 Severity,E1 Occurrence,E2 Occurrence,E1 Detection,E2 Detection\nLeak,9,8,2,3,4,5",
        "Failure mode,S,,,O,,,D,,\n,E1,E2,Mean,E1,E2,Mean,E1,E2,Mean\nLeak,9,8,8.5,2,3,2.5,4,5,4.5",
    ],
)
def test_long_and_wide_layouts_give_the_same_opinions(content):
    sheet = text(content)
    assert [(row.name, row.ratings, row.opinions) for row in sheet.rows] == [("Leak", {}, OPINIONS)]
    assert (list(sheet.experts), sheet.warnings) == (["E1", "E2"], [])


def test_wide_layout_under_merged_headers():
    rows = [["Failure mode", "Severity", None, "Occurrence", None, "Detection"], [None, *["E1", "E2"] * 3]]
    sheet = workbook([*rows, ["Leak", 9, 8, 2, 3, 4, 5]], merges=["A1:A2", "B1:C1", "D1:E1", "F1:G1"])
    assert sheet.rows[0].opinions == OPINIONS


def test_an_experts_blank_is_not_filled_from_the_expert_above():
    sheet = text(LONG + ",,E2,,3,5")
    assert sheet.rows[0].opinions["E2"] == {"O": 3, "D": 5}
    assert warned(sheet, "D3")


@pytest.mark.parametrize(
    ("line", "fault"),
    [("A1,Leak,e1,1,1,1", "already"), ("A1,Leak,,1,1,1", "no expert"), ("A1,Crack,E3,1,1,1", "is “Leak” in row 2")],
)
def test_a_row_that_contradicts_the_others_is_left_out_and_named(line, fault):
    sheet = text(f"{LONG}A1,Leak,E2,8,3,5\n{line}")
    assert sheet.rows[0].opinions == OPINIONS
    assert warned(sheet, "C4", fault)


def test_weights_come_with_the_experts():
    sheet = text("Failure mode,Expert,Weight,S,O,D\nLeak,E1,2,9,2,4\nLeak,E2,-1,8,3,5")
    assert sheet.experts == {"E1": 2, "E2": None}
    assert warned(sheet, "C3")


def test_who_assessed_each_row_is_only_text_unless_a_panel_is_expected():
    assert text(LONG).rows[0].extra == {"Expert": "E1"}
    assert text(LONG, panel=True).rows[0].opinions == {"E1": OPINIONS["E1"]}


def test_two_unexplained_sets_of_ratings_raise_a_warning():
    assert warned(text(",Spring,,,Autumn,,\nFailure mode,S,O,D,S,O,D\nLeak,9,2,4,8,3,5"), "two experts")


def test_a_blank_row_and_a_further_label_do_not_hide_the_experts_names():
    sheet = text("Failure mode,S,,O,,D,,\n\n,E1,E2,E1,E2,E1,E2,Remarks\nLeak,9,8,2,3,4,5,Checked")
    assert sheet.rows[0].opinions == OPINIONS


def test_a_panel_without_names_is_not_taken_for_one_opinion_in_silence():
    assert warned(text("Failure mode,S,,O,,D,,Note\nLeak,9,8,2,3,4,5,x"), "C, E and G")


def test_numbered_sets_with_actions_between_them_are_no_panel():
    sheet = text("Failure mode,S1,O1,D1,Action,S2,O2,D2,Action,S3,O3,D3\nLeak,8,4,4,Fix,8,1,3,More,8,1,1")
    assert (sheet.rows[0].ratings, sheet.experts) == ({"S": 8, "O": 4, "D": 4}, {})


@pytest.mark.parametrize(
    ("slip", "warning"),
    [(("A,Leak,E2", "A1,Leak,E2"), "Row 3: only one expert"), (("A,Leak,E2", "A,Leak,E22"), "“E22” rates only one")],
)
def test_a_slip_that_splits_a_failure_mode_or_an_expert_is_named(slip, warning):
    subjects = ["A,Leak", "B,Crack", "C,Stall"]
    content = "ID,Failure mode,Expert,S,O,D\n" + "".join(f"{s},E{n},7,4,3\n" for s in subjects for n in (1, 2, 3))
    assert text(content).warnings == []
    assert warned(text(content.replace(*slip)), warning)
