from datetime import date

import pytest

from analyses.sheets import Action, SheetError
from tests.analyses.sheets.files import rpns, sample

CLEAN = [
    "aiag-vda.xlsx",
    "chinese-gb18030.csv",
    "classic-form.xls",
    "classic-form.xlsx",
    "german.xlsx",
    "merged-blocks.ods",
    "merged-blocks.xlsx",
    "portuguese-utf16.txt",
    "spanish-cp1252.csv",
    "stacked-letters.xlsx",
    "words-beside-numbers.xlsx",
]


@pytest.mark.parametrize("name", CLEAN)
def test_every_layout_gives_the_same_six_rows_without_a_warning(name):
    sheet = sample(name)
    assert rpns(sheet) == [72, 216, 54, 48, 140, 168]
    assert [row.ratings["S"] for row in sheet.rows] == [9, 9, 6, 4, 4, 7]
    assert sheet.rows[1].name.endswith("Water overheats")
    assert sheet.warnings == []


def test_classic_form_brings_controls_and_action_results():
    sheet = sample("classic-form.xlsx")
    row = sheet.rows[0]
    assert (sheet.layout.sheet, sheet.layout.header_row) == ("DFMEA", 6)
    assert (row.item, row.prevention, row.detection_controls) == ("Boiler", "Design review", "Bench test")
    assert row.actions == [Action("Add a guard", "", None, "done", "Guard added", {"S": 9, "O": 1, "D": 2})]
    assert sheet.skipped[-1].line == 29


def test_aiag_vda_form_brings_due_dates_and_keeps_other_columns():
    sheet = sample("aiag-vda.xlsx")
    assert (sheet.rows[0].actions[0].due, sheet.rows[0].actions[0].status) == (date(2027, 3, 31), "open")
    assert sheet.rows[0].extra == {"2. Process Step": "Boiler", "3. Process Work Element": "Machine"}


def test_a_row_under_merged_ratings_adds_its_effect_to_the_row_above():
    assert sample("merged-blocks.xlsx").rows[2].effect == "Puddle under the machine\nWorktop is stained"


def test_blank_text_means_as_above():
    rows = sample("stacked-letters.xlsx").rows
    assert [row.item for row in rows] == ["Boiler"] * 3 + ["Pump"] * 2 + ["Grinder"]
    assert rows[4].effect == "Weak coffee"


def test_french_sheet_is_found_behind_an_unrated_one_and_its_short_scale_is_named():
    sheet = sample("french-four-steps.xlsx")
    assert (sum(rpns(sheet)), sum(row.ratings["S"] for row in sheet.rows)) == (45, 15)
    assert sheet.factors[0].scale.maximum == 5
    assert "choose the scale" in sheet.warnings[0]
    chosen = sample("french-four-steps.xlsx", scale=4)
    assert (chosen.factors[0].scale.maximum, chosen.warnings) == (4, [])


@pytest.mark.parametrize("name", ["typing-slips.xlsx", "typing-slips.ods"])
def test_typing_slips_are_named_by_cell_and_leave_the_scale_alone(name):
    sheet = sample(name)
    assert [warning[:2] for warning in sheet.warnings] == ["B2", "C3", "D4", "E5"]
    assert rpns(sheet) == [48, 140, 168]
    assert [row.unreadable for row in sheet.rows[:3]] == [["S"], ["O"], ["D"]]
    assert sheet.factors[1].scale.maximum == 10


def test_a_file_that_is_no_fmea_names_the_columns_it_lacks():
    with pytest.raises(SheetError, match="severity, occurrence and detection") as refusal:
        sample("not-an-fmea.csv")
    assert [column.header for column in refusal.value.layout.columns] == ["Name", "Quantity", "Price"]
