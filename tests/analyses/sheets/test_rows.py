from datetime import date, datetime

import pytest

from tests.analyses.sheets.files import BODY, HEADER, RATINGS, ROWS, TEXT, ratings, text, warned, workbook

ACTIONS = "Failure mode,S,O,D,Action,Owner,Due,Status\n"


def test_form_furniture_is_skipped_with_its_reason():
    head = ",".join(HEADER)
    sheet = text(
        f"{head}\nWhat can go wrong?,How bad is it?,How often?,How well is it caught?\n1,2,3,4\n{BODY}"
        f"{head.upper()}\n,0,0,0\nAverage,5.7,3.7,6\nNote: ratings follow the manual,,,\n"
    )
    assert (ratings(sheet), sheet.warnings) == (RATINGS, [])
    assert [skipped.line for skipped in sheet.skipped] == [2, 3, 7, 8, 9, 10]


def test_a_failure_mode_that_starts_like_a_total_is_kept():
    sheet = text(TEXT + "Total loss of power,9,2,2\nSignature missing,,,")
    assert [row.name for row in sheet.rows[3:]] == ["Total loss of power", "Signature missing"]


def test_a_second_table_with_other_columns_is_not_misread():
    content = TEXT + "\nFailure mode,Detection,Severity,Occurrence\nCable snaps,1,9,2"
    sheet = text(content)
    assert ratings(sheet) == RATINGS
    assert warned(sheet, "Row 6 starts another table")
    assert ratings(text(content, header_row=6)) == [(9, 2, 1)]


def test_ratings_with_no_failure_mode_are_not_given_to_the_one_above():
    sheet = text(TEXT + ",5,5,5")
    assert ratings(sheet) == RATINGS
    assert warned(sheet, "A5")


def test_a_further_cause_takes_name_effect_and_severity_from_above():
    sheet = text("Failure mode,Effect,S,Cause,O,D\nLeak,Puddle,8,Weld,2,3\n,,,Seal,4,5\n,,,Crack,,")
    assert ratings(sheet) == [(8, 2, 3), (8, 4, 5), (8, None, None)]
    assert {(row.name, row.effect) for row in sheet.rows} == {("Leak", "Puddle")}


def test_severity_does_not_carry_down_to_another_effect():
    sheet = text("Failure mode,Effect,S,O,D\nLeak,Puddle,8,2,3\n,Shock,,4,5")
    assert ratings(sheet)[1] == (None, 4, 5)
    assert warned(sheet, "C3")


def test_ditto_marks_mean_as_above():
    sheet = text("Failure mode,Cause,S,O,D\nLeak,Weld,8,2,3\nditto,Seal,〃,4,5")
    assert (sheet.rows[1].name, sheet.rows[1].ratings["S"]) == ("Leak", 8)


def test_a_section_row_gives_its_item_to_the_rows_below():
    sheet = text("Item,Failure mode,S,O,D\nBoiler,,,,\n,Leak,8,2,3\n,Crack,7,2,3\nPump,,,,\n,Stall,6,2,3")
    assert [row.item for row in sheet.rows] == ["Boiler", "Boiler", "Pump"]


def test_a_blank_item_stays_blank_where_the_others_are_written_out():
    sheet = text("Item,Failure mode,S,O,D\nBoiler,Leak,8,2,3\nBoiler,Crack,7,2,3\n,Stall,6,2,3")
    assert sheet.rows[2].item == ""


def test_codes_are_the_sheets_own_only_if_unique():
    own = text("ID,Failure mode,S,O,D\n0012,Leak,8,2,3\n,Crack,7,2,3\nFM1,Stall,6,2,3")
    assert [(row.code, row.has_own_code) for row in own.rows] == [("0012", True), ("FM2", False), ("FM1", True)]
    repeated = text("ID,Failure mode,S,O,D\n7,Leak,8,2,3\n7,Crack,7,2,3")
    assert [(row.code, row.extra) for row in repeated.rows] == [("FM1", {"ID": "7"}), ("FM2", {"ID": "7"})]
    assert not any(row.has_own_code for row in repeated.rows)


def test_formulas_without_a_result_errors_and_hidden_rows_are_named():
    def hide(book):
        book.active.row_dimensions[2].hidden = True

    sheet = workbook([HEADER, *ROWS, ["Stall", "=B2", 2, 3], ["Crack", 5, "#REF!", 3]], change=hide)
    assert warned(sheet, "B5", "no saved result")
    assert warned(sheet, "C6", "#REF!")
    assert warned(sheet, "hidden", "2")
    assert ratings(sheet)[:3] == RATINGS


@pytest.mark.parametrize("cell", ["3-4", "2-Mar", "1 in 100", "TRUE", "nan", "1e999", "30%", "-3", "0", "7 or 8"])
def test_what_only_looks_like_a_rating_is_named_by_its_cell(cell):
    sheet = text(f"{TEXT}Stall,{cell},2,3")
    assert ratings(sheet)[3] == (None, 2, 3)
    assert sheet.warnings[0].startswith("B5: ")


@pytest.mark.parametrize("cell", ["7", " 7 ", "7.0", '"7,0"', "７", "'7", "7 - High", "7 (high)", "High (7)", "07"])
def test_spellings_of_a_rating(cell):
    assert ratings(text(f"{TEXT}Stall,{cell},2,3"))[3] == (7, 2, 3)


def test_many_warnings_of_one_kind_are_counted_not_listed():
    sheet = text(TEXT + "Stall,77,2,3\n" * 2 + "Stall,7,2,3\n" * 300 + "Stall,7,x,3\n" * 60)
    assert len(sheet.warnings) == 51
    assert sheet.warnings[-1] == "There are 12 more cells that hold no rating."


def test_further_actions_join_the_row_above():
    sheet = text(ACTIONS + "Leak,8,2,3,Weld again,Quality,2027-03-04,closed\n,,,,Test it,Lab,5 May 2027,En cours")
    assert [(action.description, action.owner, action.due, action.status) for action in sheet.rows[0].actions] == [
        ("Weld again", "Quality", date(2027, 3, 4), "done"),
        ("Test it", "Lab", date(2027, 5, 5), "in_progress"),
    ]


def test_none_is_no_action():
    assert text(ACTIONS + "Leak,8,2,3,None,-,N/A,").rows[0].actions == []


def test_an_ambiguous_date_is_kept_as_text_until_the_order_is_known():
    content = ACTIONS + "Leak,8,2,3,Weld,Lab,03/04/2027,Open\n"
    sheet = text(content)
    assert (sheet.rows[0].actions[0].due, sheet.rows[0].extra) == (None, {"Due": "03/04/2027"})
    assert warned(sheet, "G2", "date order")
    assert text(content, date_order="dmy").rows[0].actions[0].due == date(2027, 4, 3)
    assert text(content + "Crack,8,2,3,Weld,Lab,12/31/27,Open").rows[0].actions[0].due == date(2027, 3, 4)


def test_an_unknown_status_is_kept_as_text():
    sheet = text(ACTIONS + "Leak,8,2,3,Weld,Lab,,Amber")
    assert (sheet.rows[0].actions[0].status, sheet.rows[0].extra) == ("open", {"Status": "Amber"})
    assert warned(sheet, "H2")


def test_owner_and_date_share_a_column_in_the_classic_form():
    header = [*HEADER, "Recommended actions", "Responsibility & target completion date"]
    cells = ["Quality, 31.03.2027", datetime(2027, 1, 2), "Line 2"]
    sheet = workbook([header, *([*row, "Fix", cell] for row, cell in zip(ROWS, cells, strict=True))])
    assert [(row.actions[0].owner, row.actions[0].due) for row in sheet.rows] == [
        ("Quality", date(2027, 3, 31)),
        ("", date(2027, 1, 2)),
        ("Line 2", None),
    ]
    assert sheet.warnings == []


def test_questions_under_the_header_and_a_key_under_the_table_are_no_failure_modes():
    sheet = text(
        "Step,Failure mode,S,O,D\nWhich step?,What can go wrong?,,,\n,,-,-,-\nFill,Source,9,2,3\n\n"
        "Rating key,,,,\n1,Negligible,,,\n,Severity,1 = none,10 = hazardous,"
    )
    assert ([row.name for row in sheet.rows], sheet.warnings) == (["Source"], [])


def test_a_name_merged_over_its_own_columns_is_no_section_heading():
    rows = [["Failure mode", None, None, "S", "O", "D"], ["Burr", None, None, 7, 4, 5], ["Unrated"], ["Moving parts"]]
    sheet = workbook(rows, merges=["A1:C1", "A2:C2", "A3:C3", "A4:F4"])
    assert [row.name for row in sheet.rows] == ["Burr", "Unrated"]
