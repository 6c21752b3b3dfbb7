import pytest
from openpyxl.styles import Font

from analyses.sheets import SheetError
from tests.analyses.sheets.files import BODY, HEADER, RATINGS, ROWS, TEXT, ratings, text, warned, workbook

FORM = "Failure mode,Effect,S,Cause,O,Detection controls,D\n"


def test_the_worst_of_several_effects_sets_the_severity_of_every_cause():
    sheet = text(FORM + "Leak,Noise,3,Weld,4,,6\n,,,Seal,2,,5\n,Fire,9,,,,\n,Stain,2,,,,\nStall,Stop,4,Wear,3,,7")
    assert ratings(sheet) == [(9, 4, 6), (9, 2, 5), (4, 3, 7)]
    assert [row.effect for row in sheet.rows] == ["Noise\nFire\nStain", "Noise\nFire\nStain", "Stop"]
    assert warned(sheet, "C4", "worst effect")


def test_on_a_backward_scale_the_lowest_number_is_the_worst_effect():
    assert ratings(text(FORM + "Leak,Noise,8,Weld,4,,6\n,Fire,2,,,,", reverse=("S",))) == [(9, 4, 6)]


def test_the_best_of_several_controls_sets_the_detection():
    sheet = text(FORM + "Leak,Noise,7,Weld,4,Visual,8\n,,,,,Leak test,3\n,,,,,Audit,9")
    assert (ratings(sheet), sheet.rows[0].detection_controls) == ([(7, 4, 3)], "Visual\nLeak test\nAudit")
    assert warned(sheet, "G3", "best control")


def test_ratings_on_the_line_below_the_cause_are_its_own_and_a_later_state_is_named():
    sheet = text(FORM + "Leak,Noise,7,Weld,,,\n,,,,5,Visual,8\n,,,,2,Leak test,3")
    assert ratings(sheet) == [(7, 5, 8), (7, 2, 3)]
    assert len(sheet.warnings) == 1
    assert warned(sheet, "E4", "again")


def test_severity_carries_down_under_a_failure_mode_that_is_written_again():
    sheet = text(FORM + "Leak,Noise,7,Weld,4,,3\nLeak,,,Seal,2,,5\nStall,,,Wear,3,,7")
    assert ratings(sheet) == [(7, 4, 3), (7, 2, 5), (None, 3, 7)]


@pytest.mark.parametrize("again", ["Leak,Residual,7,1,2,Weld twice", ",Residual,7,1,2,"])
def test_a_line_marked_as_after_is_the_re_rating(again):
    sheet = text(f"Failure mode,Stage,S,O,D,Action\nLeak,Initial,7,4,3,Weld twice\n{again}")
    assert (ratings(sheet), sheet.warnings) == ([(7, 4, 3)], [])
    assert [(a.description, a.ratings) for a in sheet.rows[0].actions] == [("Weld twice", {"S": 7, "O": 1, "D": 2})]


def test_a_line_marked_as_after_of_another_failure_mode_is_named():
    sheet = text("Failure mode,Stage,S,O,D\nLeak,Before,7,4,3\nStall,After,6,1,2")
    assert ratings(sheet) == [(7, 4, 3), (6, 1, 2)]
    assert warned(sheet, "B3", "After")


def test_a_table_beside_the_first_is_no_re_rating():
    content = "Failure mode,S,O,D,RPN,,Failure mode,S,O,D,RPN\nLeak,7,4,3,84,,Stall,6,3,2,36"
    sheet = text(content)
    assert (ratings(sheet), sheet.rows[0].actions, sheet.rows[0].extra) == ([(7, 4, 3)], [], {})
    assert warned(sheet, "beside", "column G")
    assert ratings(text(content, columns={"G": "name"})) == [(6, 3, 2)]


@pytest.mark.parametrize("stages", [("2024", "2025", "2026"), ("Rev A", "Rev B", "Rev C")])
def test_points_in_time_are_no_experts(stages):
    sheet = text(
        f"Failure mode,{',,,'.join(stages)},,\n{',S,O,D' * 3}\nLeak,9,9,9,8,8,8,7,4,3\nStall,6,5,4,6,4,4,6,2,2"
    )
    assert (ratings(sheet), sheet.experts) == ([(9, 9, 9), (6, 5, 4)], {})
    assert warned(sheet, "more than two sets", "H, I and J")


def test_a_surveys_answers_are_not_taken_for_a_panel_unremarked():
    questions = ",".join(f"{name} [{factor}]" for name in ("Leak", "Stall") for factor in HEADER[1:])
    assert warned(text(f"Your name,{questions}\nDesign,7,4,3,6,3,2"), "“Leak” and “Stall”", "survey")


def test_a_table_on_its_side_is_refused_with_the_remedy():
    with pytest.raises(SheetError, match=r"run down column A.*transposed"):
        workbook(list(zip(HEADER, *ROWS, strict=True)))


def test_struck_cells_and_hidden_rating_columns_are_named():
    def mark(book):
        book.active["A2"].font = Font(bold=True, strike=False)
        book.active["A3"].font = Font(strike=True)
        book.active.column_dimensions["C"].hidden = True

    sheet = workbook([HEADER, *ROWS], change=mark)
    assert ratings(sheet) == RATINGS
    assert warned(sheet, "struck through", ": 3.")
    assert warned(sheet, "hidden", ": C (“Occurrence”).")


def test_a_rating_beats_a_rate_and_a_rate_alone_is_named():
    both = text("Failure mode,S,Occurrences per year,Occurrence rating,D\nLeak,7,2,4,3")
    assert (ratings(both), both.warnings) == ([(7, 4, 3)], [])
    assert warned(text("Failure mode,S,Frequency per year,D\n" + BODY), "Column C", "counts or rates")


def test_the_forms_own_example_is_named():
    sheet = text(TEXT + "Example: wrong cash,8,3,5\nExample not shipped,2,2,2")
    assert [warning[:3] for warning in sheet.warnings] == ["A5:"]


def test_detection_that_is_hard_at_1_runs_backwards():
    assert warned(text('Failure mode,S,O,"Detection (1 = hard, 10 = easy)"\n' + BODY), "BACKWARDS", "reverse D")


@pytest.mark.parametrize("cell", ['"4\n2"', "4 -> 1", "4 (2)", "4/2"])
def test_several_numbers_in_a_cell_are_no_rating(cell):
    sheet = text(f"{TEXT}Stall,7,{cell},3")
    assert ratings(sheet)[3] == (7, None, 3)
    assert warned(sheet, "C5", "more than one number")


def test_the_head_and_foot_of_each_printed_page_are_skipped():
    title, header = "Pump,Design FMEA,,,,\n", "Item,Failure mode,Cause,S,O,D\n"
    between = "Page 1 of 2,,,,,\nFMEA no. 12,,Date:,,,\n"
    sheet = text(f"{title}{header}Pump,Leak,Weld,7,4,3\n{between}{title}{header},Stall,Wear,6,3,2")
    assert [(row.item, row.name) for row in sheet.rows] == [("Pump", "Leak"), ("Pump", "Stall")]
    assert sheet.warnings == []


def test_the_ends_of_a_range_are_not_taken_for_experts_unremarked():
    content = "Failure mode,S min,S max,O min,O max,D min,D max\nLeak,6,7,3,4,2,3"
    assert warned(text(content), "“min” and “max”", "average")
    columns = dict.fromkeys("BDF", "ignore") | {"C": "S", "E": "O", "G": "D"}
    assert ratings(text(content, columns=columns)) == [(7, 4, 3)]


def test_ratings_headed_as_old_are_named():
    sheet = text("Failure mode,S (old),O (old),D (old),RPN (old),S,O,D,RPN\nLeak,9,9,9,729,7,4,3,84")
    assert (ratings(sheet), sheet.rows[0].actions[0].ratings) == ([(9, 9, 9)], {"S": 7, "O": 4, "D": 3})
    assert warned(sheet, "S (old)", "outdated")


def test_a_row_of_weights_and_a_withdrawn_row_are_named():
    sheet = text("Failure mode,S,O,D,Status\nWeight,5,3,2,\nLeak,7,4,3,Active\nStall,6,3,2,Obsolete")
    assert [warning[:3] for warning in sheet.warnings] == ["A2:", "A4:"]
