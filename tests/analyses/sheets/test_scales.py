from analyses.sheets import Factor
from analyses.sheets.declarations import plain_scale
from tests.analyses.sheets.files import HEADER, ROWS, TEXT, ratings, text, warned, workbook

HEAD = "Failure mode,S,O,D\n"
LOW = "A,5,2,1\nB,4,3,2\nC,1,1,3\nD1,2,5,4\nE1,3,2,2\nF1,3,3,3\n"
PROJECT = tuple(Factor(key, key, plain_scale(1, 10)) for key in "SOD")


def ranges(sheet):
    return [(factor.scale.minimum, factor.scale.maximum) for factor in sheet.factors]


def test_a_slip_does_not_stretch_a_short_scale():
    sheet = text(HEAD + LOW + "G1,44,2,2")
    assert ranges(sheet) == [(1, 5)] * 3
    assert warned(sheet, "B8", "off the scale")


def test_two_low_rows_say_nothing_about_the_scale():
    sheet = text(HEAD + "A,5,2,1\nB,4,3,2")
    assert (ranges(sheet), sheet.warnings) == ([(1, 10)] * 3, [])


def test_a_scale_in_the_header_needs_no_warning():
    sheet = text("Failure mode,S (1-5),O (1 to 5),D (1–6)\n" + LOW)
    assert (ranges(sheet), sheet.warnings) == ([(1, 5), (1, 5), (1, 6)], [])


def test_a_key_on_another_sheet_states_the_scale():
    rows = [[f"Mode {number}", 1 + number % 4, 2, 3] for number in range(6)]
    sheet = workbook([HEADER, *rows], [["Rating", "Meaning"], [1, "Negligible"], [4, "Catastrophic"]])
    assert (ranges(sheet), sheet.warnings) == ([(1, 4)] * 3, [])


def test_a_long_scale_is_announced():
    sheet = text(HEAD + "A,80,20,35\nB,60,5,90")
    assert ranges(sheet) == [(1, 100)] * 3
    assert warned(sheet, "1 to 100")


def test_the_projects_scale_holds_but_a_sheet_that_looks_shorter_is_flagged():
    sheet = text(HEAD + LOW, factors=PROJECT)
    assert sheet.factors == list(PROJECT)
    assert warned(sheet, "No rating is above 5")


def test_a_chosen_scale_names_what_is_off_it_and_can_start_at_zero():
    assert warned(text(TEXT, scale=5), "B2", "1 to 5")
    assert ratings(text(HEAD + "A,0,2,9", scale="0-10")) == [(0, 2, 9)]


def test_percentages_are_never_taken_for_ratings():
    for cells in (("5%", "30%"), ("0.05", "0.3")):
        sheet = text(HEAD + f"A,9,{cells[0]},2\nB,6,{cells[1]},7")
        assert (ratings(sheet), ranges(sheet)[1]) == ([(9, 5, 2), (6, 30, 7)], (0, 100))
        assert warned(sheet, "Column C", "percentages")


def test_a_backwards_key_raises_the_alarm_and_reverse_mends_it():
    key = [["Catastrophic", 1], ["Negligible", 10]]
    assert warned(workbook([HEADER, *ROWS], key), "BACKWARDS", "Sheet2!A1")
    mended = workbook([HEADER, *ROWS], key, reverse=("S",))
    assert ([row[0] for row in ratings(mended)], mended.warnings) == ([5, 7, 4], [])


def test_backwards_words_in_cells_headers_or_beside_the_numbers_raise_the_alarm():
    assert warned(text(HEAD + "A,1 - High,2,3\nB,9 - Low,2,3"), "BACKWARDS", "severity")
    assert warned(text("Failure mode,S,Occurrence (1 = high; 10 = low),D\nA,9,2,3"), "BACKWARDS", "occurrence")
    assert warned(text("Failure mode,Severity,,O,D\nA,1,High,2,3\nB,9,Low,2,3"), "BACKWARDS")


def test_a_fatal_effect_in_row_number_one_is_no_key():
    assert text("ID,Effect,Failure mode,S,O,D\n1,Fatal,Leak,10,2,3").warnings == []


def test_terms_match_in_any_case_short_or_spelled_out():
    sheet = text(HEAD + "A,vg,Medium High,very poor\nB,G,f,Somewhat")
    assert ratings(sheet) == [("VG", "MG", "VP"), ("G", "F", None)]
    assert warned(sheet, "D3", "Somewhat", "VG (very high)")


def test_high_and_low_alone_leave_the_direction_of_detection_in_doubt():
    content = HEAD + "A,High,Low,High\nB,Low,Medium,Low"
    assert warned(text(content), "reverse D")
    assert ratings(text(content, reverse=("D",))) == [("G", "P", "P"), ("P", "F", "G")]
