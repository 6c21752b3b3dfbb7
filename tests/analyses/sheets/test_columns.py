import pytest

from analyses.sheets import Factor, Mapping, SheetError
from analyses.sheets.declarations import plain_scale
from tests.analyses.sheets.files import BODY, HEADER, RATINGS, ROWS, TEXT, ratings, text, warned, workbook


def roles(sheet):
    return [column.role for column in sheet.layout.columns]


@pytest.mark.parametrize(
    "header",
    [
        "FAILUREMODE,SEV,OCC,DET",
        "failure_mode,severity_rating,occurrence_rating,detection_rating",
        "Potential failure modes,Severity of effect,Probability of occurrence,Probability of detection",
        "Failure mode,Severity (1-10),Likelihood (1-10),Likelihood of detection (1-10)",
        "Hazard,Impact,Likeliness,Detectability",
        "Failure mode,Sevrity,Occurence,Detecton",
        "Failure mode,S E V,O C C,D E T",
        "Failure mode,Initial S,Initial O,Initial D",
        "Möglicher Fehler,Bedeutung (B),Auftreten (A),Entdeckung (E)",
        "MODE DE DEFAILLANCE,GRAVITE,FREQUENCE,NON-DETECTION",
        "Modo de fallo,Gravedad,Ocurrencia,Detección",
        "Modo di guasto,Gravità,Probabilità,Rilevabilità",
        "失效模式,嚴重度,發生度,偵測度",
        "失效模式 Failure mode,严重度S,频度O,探测度D",
    ],
)
def test_headers_are_recognised(header):
    sheet = text(f"{header}\n{BODY}")
    assert (ratings(sheet), sheet.rows[0].name, sheet.warnings) == (RATINGS, "Seam leaks", [])


def test_factors_come_in_their_own_order_and_ri_is_lower_is_riskier():
    sheet = text("Repairability index,D,O,S,Failure mode\n8.2,1,2,9,Leak")
    assert sheet.factor_keys == ["S", "O", "D", "RI"]
    assert sheet.rows[0].ratings == {"S": 9, "O": 2, "D": 1, "RI": 8.2}
    assert sheet.factors[3].lower_is_riskier


def test_a_projects_own_factor_is_found_by_name():
    cost = Factor("C", "Repair cost", plain_scale(1, 5))
    assert text("Failure mode,S,O,D,Repair cost\nLeak,9,2,1,4", factors=(cost,)).rows[0].ratings["C"] == 4


def test_words_in_a_longer_header_do_not_mislead():
    sheet = text(
        "Cause of failure mode,Effect of failure,Failure mode,Failure mode ID,Part no,Detection method,S,O,D,"
        "Risk priority number,Action priority\nWear,Noise,Leak,X1,77,Gauge,9,2,3,54,H"
    )
    assert roles(sheet) == [
        "cause",
        "effect",
        "name",
        "code",
        "text",
        "detection_controls",
        "S",
        "O",
        "D",
        "rpn",
        "text",
    ]


def test_residual_ratings_are_not_taken_even_when_they_come_first():
    sheet = text("Failure mode,Residual S,Residual O,Residual D,S,O,D\nLeak,9,1,1,9,4,6")
    assert ratings(sheet) == [(9, 4, 6)]
    assert sheet.rows[0].actions[0].ratings == {"S": 9, "O": 1, "D": 1}


def test_empty_first_ratings_are_not_replaced_by_those_after_the_action():
    sheet = text("Failure mode,S,O,D,RPN,Action,S,O,D,RPN\nLeak,,,,,Seal it,9,1,2,18")
    assert ratings(sheet) == [(None, None, None)]


def test_groups_above_the_header_tell_before_from_after():
    sheet = text(",Initial risk,,,Residual risk,,\nFailure mode,S,O,D,S,O,D\nLeak,9,4,6,9,1,1")
    assert (ratings(sheet), sheet.experts, sheet.warnings) == ([(9, 4, 6)], {}, [])


def test_two_columns_for_one_factor_raise_a_warning():
    assert warned(text("Failure mode,Severity,Severity,O,D\nLeak,9,4,6,2"), "could both be S")


def test_the_stated_rpn_overrules_a_header():
    sheet = text("Failure mode,S,Frequency,Rank,D,RPN\nA,6,9,3,3,54\nB,4,2,5,7,140\nC,7,8,3,8,168")
    assert ratings(sheet) == RATINGS
    assert warned(sheet, "“Rank”", "not C")


def test_the_stated_rpn_finds_a_column_with_an_unknown_header():
    sheet = text("Failure mode,S,O,Cost,Catch,RPN\nA,6,3,1,3,54\nB,4,5,2,7,140\nC,7,3,9,8,168")
    assert ratings(sheet) == RATINGS
    assert warned(sheet, "“Catch”", "detection")


def test_a_stated_rpn_that_most_rows_miss_comes_first_and_loud():
    sheet = text("Failure mode,S,O,D,RPN\nA,6,3,3,12\nB,4,5,7,16\nC,7,3,8,18")
    assert sheet.warnings[0].startswith("CHECK THE COLUMNS: in 3 of 3 rows")


def test_rounded_averages_and_a_thousands_separator_agree_with_the_rpn():
    assert text('Failure mode,S,O,D,RPN\nA,6.3,3.7,3.3,77.4\nB,10,10,10,"1,000"').warnings == []


def test_without_a_failure_mode_column_another_names_the_rows():
    sheet = text("Topic,S,O,D\n" + BODY)
    assert sheet.rows[0].name == "Seam leaks"
    assert warned(sheet, "“Topic”")


def test_a_title_block_right_above_the_header_is_passed_over():
    sheet = text(
        "Process FMEA,,,\nItem:,Pump,Responsibility:,Quality\nSeverity key,see manual,Date,2026-01-05\n" + TEXT
    )
    assert (ratings(sheet), sheet.layout.header_row, sheet.warnings) == (RATINGS, 4, [])


def test_columns_can_be_chosen_by_letter_or_header():
    sheet = text("Wat,Ernst,Kans,Vind\n" + BODY, columns={"A": "name", "Ernst": "S", "C": "O", "vind": "D"})
    assert (ratings(sheet), sheet.warnings) == (RATINGS, [])


def test_a_chosen_column_takes_the_role_from_a_recognised_one():
    sheet = text("Failure mode,S,O,D,Mine\nLeak,9,2,3,7", columns={"E": "S"})
    assert (ratings(sheet), sheet.rows[0].extra) == ([(7, 2, 3)], {"S": "9"})


def test_a_factor_may_be_lacking_only_when_the_columns_are_chosen():
    with pytest.raises(SheetError, match="no column for detection"):
        text("Failure mode,S,O\nLeak,9,2")
    assert warned(text("Failure mode,S,O\nLeak,9,2", columns={"A": "name"}), "no column for detection")


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"columns": {"Z": "S"}}, "no column 'Z'"),
        ({"columns": {"B": "Severe"}}, "not a role"),
        ({"columns": {"B": "S", "C": "S", "D": "D"}}, "same role"),
        ({"header_row": 40}, "Row 40 is empty"),
        ({"reverse": ("X",)}, "no factor 'X'"),
    ],
)
def test_a_choice_that_does_not_fit_the_sheet_is_refused(choices, message):
    with pytest.raises(SheetError, match=message):
        text(TEXT, **choices)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("{", "not valid JSON"),
        ([], "must be an object"),
        ({"factors": []}, "no choice 'factors'"),
        ({"header_row": "2"}, "header_row"),
        ({"header_row": True}, "header_row"),
        ({"columns": {"A": 1}}, "columns"),
        ({"encoding": "rot13"}, "encoding"),
        ({"scale": 1}, "scale"),
        ({"reverse": "D"}, "reverse"),
        ({"date_order": "ymd"}, "date_order"),
    ],
)
def test_a_malformed_mapping_names_its_fault(given, message):
    with pytest.raises(SheetError, match=message):
        Mapping.from_json(given)


def test_a_second_rated_sheet_is_named_and_can_be_chosen():
    sheets = [HEADER, ROWS[0]], [HEADER, *ROWS]
    assert warned(workbook(*sheets), "Only the sheet “Sheet2”", "“Sheet1”")
    chosen = workbook(*sheets, sheet="sheet1")
    assert (len(chosen.rows), chosen.warnings) == (1, [])
    with pytest.raises(SheetError, match="The sheets are: Sheet1, Sheet2"):
        workbook(*sheets, sheet="Other")


def test_a_visible_sheet_is_preferred_to_a_longer_hidden_one():
    sheet = workbook(
        [HEADER, ROWS[0]], [HEADER, *ROWS], change=lambda book: setattr(book["Sheet2"], "sheet_state", "hidden")
    )
    assert sheet.layout.sheet == "Sheet1"


@pytest.mark.parametrize(
    "later", ["pSEV,pOCC,pDET", "S2,O2,D2", "S',O',D'", "S after action,O after action,Detection after action"]
)
def test_ratings_after_the_action_by_other_names(later):
    sheet = text(f"Failure mode,S1,O1,D1,Action,{later}\nLeak,8,4,4,Fix,8,1,3")
    assert (ratings(sheet), sheet.rows[0].actions[0].ratings) == ([(8, 4, 4)], {"S": 8, "O": 1, "D": 3})


def test_a_number_beside_its_word_is_found_when_the_merged_header_was_saved_as_text():
    assert ratings(text("Problem,Severity,,Occurrence,,Detection,\nLeak,High,9,Low,2,Medium,4")) == [(9, 2, 4)]


def test_ratings_in_unknown_words_are_named_by_cell():
    sheet = text(",".join(HEADER) + "\nLeak,Critical,Rare,Easy\nCrack,Minor,Frequent,Hard")
    assert [warning[:2] for warning in sheet.warnings] == ["B2", "C2", "D2", "B3", "C3", "D3"]
