import io
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from analyses.scales import Level, Scale
from analyses.sheets import Action, Factor, Row, read_sheet
from analyses.sheets.cells import TERMS_SCALE
from analyses.sheets.declarations import plain_scale
from analyses.sheets.form import Form, write_csv
from analyses.sheets.grid import clean
from analyses.sheets.values import CLASSIC_FACTORS
from analyses.sheets.xlsx import write_xlsx

FACTORS = [Factor(key, name, plain_scale(1, 10)) for key, name in CLASSIC_FACTORS.items()]
AWKWARD = [
    *("=1+1", "-40 °C start fails", "+5 V", "@home", "0012", "'quoted", "'=1+1", "1e5", "TRUE", "2027-01-02", "0"),
    *("Total", "Note:", "None", "#N/A", "ditto", '"', "a,b;c\td", "two\nlines", "<r>x</r>", "_x0041_", "Failure mode"),
    *("{=A1}", "https://example.com", "锅炉", "-"),
]
both = pytest.mark.parametrize("write", [write_csv, write_xlsx])


def form(rows, factors=FACTORS, extra=()):
    return Form("Pump & =boiler", factors, rows, list(extra), {"Exported": "2027-01-02"})


def assert_comes_back(write, original):
    sheet = read_sheet(write(original), "export")
    assert [replace(row, line=0, has_own_code=False) for row in sheet.rows] == original.rows
    assert (sheet.extra_columns, sheet.warnings, sheet.skipped) == (original.extra_columns, [], [])
    return sheet


def row_of(text, code):
    action = Action(text, text, None, "open", text)
    fields = dict.fromkeys(("item", "function", "effect", "cause", "prevention", "detection_controls"), text)
    return Row(0, text, code, extra={"Remark": text}, actions=[action, action], **fields)


@both
def test_awkward_text_comes_back_as_it_was(write):
    assert_comes_back(write, form([row_of(text, text) for text in AWKWARD], extra=["Remark"]))


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(st.lists(st.text(max_size=12).map(clean).filter(bool) | st.sampled_from(AWKWARD), min_size=1, max_size=3))
def test_any_text_comes_back_from_csv(texts):
    assert_comes_back(write_csv, form([row_of(text, f"C{n}") for n, text in enumerate(texts)], extra=["Remark"]))


@both
def test_blanks_low_ratings_actions_and_mistakable_columns_come_back(write):
    extra = ["Severity", "Status", "Expert", "RI", "2024", "Supplier", "=x", "Cost [C] (1-10)"]
    actions = [
        Action("Weld", "Lab", date(2027, 3, 4), "done", "Report 7", {"S": 2, "O": 1, "D": 1}),
        Action("Test", status="cancelled", ratings={"O": 2.5}),
    ]
    rows = [Row(0, "Leak", "1", item="Boiler", extra=dict.fromkeys(extra, "4"), actions=actions)]
    rows += [Row(0, "Crack", f"1.{n}0", ratings={"S": 2, "O": 1.25, "D": 3}) for n in range(6)]
    rows += [Row(0, "Unrated", "U"), Row(0, "Half rated", "H", ratings={"S": 4})]
    assert assert_comes_back(write, form(rows, extra=extra)).factors == FACTORS


@both
def test_scales_terms_and_further_factors_come_back(write):
    own = Scale("custom", 0, 4, (Level("Rare", "Rare", (0, 1, 2)), Level("Often", "Often", (2, 3.5, 4))))
    factors = [
        Factor("S", "Severity", TERMS_SCALE),
        Factor("O", "How often", own),
        Factor("D", "Detection", plain_scale(1, 5)),
        Factor("RI", "Repairability index", plain_scale(1, 10), lower_is_riskier=True),
        Factor("C", "Cost of action", plain_scale(1, 100)),
    ]
    rated = {"S": "VG", "O": "Often", "D": 2, "RI": 8.2, "C": 70}
    rows = [Row(0, "Leak", "A", ratings=rated, actions=[Action("Weld", ratings=rated | {"S": 0})])]
    assert assert_comes_back(write, form(rows, factors)).factors == factors


def test_the_workbook_keeps_a_scales_labels_and_criteria():
    levels = tuple(Level(str(n), f"Step {n}", (n, n, n), f"Criterion {n}") for n in range(1, 6))
    factors = [replace(factor, scale=Scale("five", 1, 5, levels)) for factor in FACTORS]
    assert assert_comes_back(write_xlsx, form([Row(0, "Leak", "A")], factors)).factors == factors


def test_the_workbook_is_a_printable_form_whose_only_formulas_are_rpns():
    data = write_xlsx(form([Row(0, "=1+1", "A", ratings={"S": 9, "O": 2, "D": 4})]))
    sheet = load_workbook(io.BytesIO(data))["FMEA"]
    formulas = {cell.coordinate: cell.value for row in sheet.iter_rows() for cell in row if cell.data_type == "f"}
    assert list(formulas) == ["L6", "U6"]
    assert "F6*I6*K6" in formulas["L6"]
    assert load_workbook(io.BytesIO(data), data_only=True)["FMEA"]["L6"].value == 72
    assert (sheet["B2"].value, sheet.freeze_panes, sheet.print_title_rows) == ("Pump & =boiler", "E6", "$4:$5")
    assert (sheet.page_setup.orientation, sheet.sheet_properties.pageSetUpPr.fitToPage) == ("landscape", True)


def test_csv_guards_text_that_a_spreadsheet_would_run():
    assert write_csv(form([Row(0, "=1+1", "-1", item="'quoted")])).splitlines()[1].startswith(b"'-1,'quoted,,'=1+1,")
