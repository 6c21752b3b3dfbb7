import io

import xlsxwriter

from analyses.sheets import read_sheet


def test_a_workbook_with_macros_is_read_for_its_cells():
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as workbook:
        workbook.add_vba_project(io.BytesIO(b"Stands in for the macros, which are never opened."), is_stream=True)
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, ["Failure mode", "Severity", "Occurrence", "Detection"])
        sheet.write_row(1, 0, ["Leak", 9, 2, 4])
    read = read_sheet(packed.getvalue(), "fmea.xlsm")
    assert [(row.name, row.ratings) for row in read.rows] == [("Leak", {"S": 9, "O": 2, "D": 4})]
    assert not read.warnings
