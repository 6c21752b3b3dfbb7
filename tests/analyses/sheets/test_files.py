import pytest

from analyses.sheets import Mapping, SheetError, SheetTooLarge, limits, read_sheet
from tests.analyses.sheets.files import (
    BODY,
    HEADER,
    RATINGS,
    ROWS,
    SAMPLES,
    TEXT,
    ratings,
    repacked,
    sample,
    text,
    warned,
    workbook,
    workbook_bytes,
)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_encodings_and_separators(encoding, separator):
    content = "Mode de défaillance,Gravité,Fréquence,Détection\r\nJoint usé à 90 °C,6,3,3\r\n".replace(",", separator)
    sheet = text(content.encode(encoding))
    assert (sheet.rows[0].name, ratings(sheet), sheet.warnings) == ("Joint usé à 90 °C", RATINGS[:1], [])


def test_a_guessed_code_page_is_announced_and_can_be_chosen():
    data = (TEXT + "Pęknięcie złącza,5,5,5").encode("cp1250")
    assert warned(text(data), "line 5", "encoding")
    chosen = text(data, encoding="cp1250")
    assert (chosen.rows[3].name, chosen.warnings) == ("Pęknięcie złącza", [])
    with pytest.raises(SheetError, match="Line 5 is not utf-8"):
        text(data, encoding="utf-8")


@pytest.mark.parametrize(
    "content",
    [
        "sep=;\n" + TEXT.replace(",", ";"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", ",,,\n\n"),
        TEXT.replace("Seam", "Se\x00am") + "\x1a",
        "Pump, boiler, and grinder, 2026\n\n" + TEXT.replace(",", ";"),
        TEXT.replace(",", ", "),
    ],
)
def test_untidy_text(content):
    sheet = text(content)
    assert (sheet.rows[0].name, ratings(sheet), sheet.warnings) == ("Seam leaks", RATINGS, [])


def test_a_row_pushed_along_by_a_stray_separator_is_left_unrated():
    sheet = text(TEXT + "Stall,7,5,3,2\nShort,4")
    assert ratings(sheet)[3:] == [(None, None, None), (4, None, None)]
    assert warned(sheet, "E5", "more cells than the header")


@pytest.mark.parametrize("rest", ["", 'Valve "B" sticks,5,5,5\n'])
def test_an_open_quotation_mark_does_not_swallow_rows(rest):
    with pytest.raises(SheetError, match="Row 5 opens a quotation mark"):
        text(f'{TEXT}"Stall,7,5,3\n{BODY}{rest}')


def test_the_extension_is_not_believed():
    assert ratings(read_sheet(TEXT.encode(), "fmea.xlsx")) == RATINGS
    assert ratings(read_sheet(workbook_bytes([HEADER, *ROWS]), "fmea.csv")) == RATINGS


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (b"<html><table>", "a web page"),
        (bytes(range(256)) * 20, "damaged"),
        ((SAMPLES / "german.xlsx").read_bytes()[:3000], "damaged"),
        ((SAMPLES / "classic-form.xls").read_bytes()[:3000], "damaged"),
        (",".join(HEADER).encode(), "no failure modes"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_worksheet_is_refused(data, message):
    with pytest.raises(SheetError, match=message):
        read_sheet(data, "fmea.xlsx")


def test_a_password_is_named():
    with pytest.raises(SheetError, match="password"):
        sample("protected.xlsx")


def test_the_limit_on_rows_is_exact():
    rows = ",".join(HEADER) + "\n" + "Leak,9,2,4\n" * limits.MAX_ROWS
    assert len(text(rows).rows) == limits.MAX_ROWS
    with pytest.raises(SheetError, match="20,000 rows"):
        text(rows + "Leak,9,2,4")


@pytest.mark.parametrize(
    ("content", "message"),
    [("a\n" * 200_000, "20,000 rows"), ("a," * 5000, "1,000 columns"), (TEXT + "a" * 40_000 + ",1,2,3", "32,767")],
    ids=["lines", "columns", "cell"],
)
def test_text_beyond_a_limit_is_refused(content, message):
    with pytest.raises(SheetError, match=message):
        text(content)


def test_the_limits_on_packed_and_unpacked_size():
    with pytest.raises(SheetTooLarge, match="20 MB"):
        text(b"a" * (limits.MAX_BYTES + 1))
    padded = repacked(workbook_bytes([HEADER]), {"docProps/app.xml": lambda xml: bytes(limits.MAX_UNPACKED_BYTES)})
    with pytest.raises(SheetTooLarge, match="unpacks"):
        text(padded)


def test_one_cell_in_the_far_corner_is_named():
    with pytest.raises(SheetError, match="XFD1048576"):
        workbook([HEADER, *ROWS], change=lambda book: book.active.cell(1_048_576, 16_384, "x"))


def test_an_oversized_sheet_does_not_stop_the_one_beside_it():
    sheet = workbook([HEADER, *ROWS], [["Log"]], change=lambda book: book["Sheet2"].cell(900_000, 1, "x"))
    assert ratings(sheet) == RATINGS
    assert warned(sheet, "“Sheet2” was not read")


def test_a_workbook_that_exhausts_calamine_leaves_this_process_standing():
    far = b"<row r='1048576'><c r='XFD1048576'><v>1</v></c></row></sheetData>"
    changes = {"xl/worksheets/sheet1.xml": lambda xml: xml.replace(b"</sheetData>", far)}
    with pytest.raises(SheetError, match=r"limit|damaged"):
        read_sheet(repacked(workbook_bytes([HEADER, *ROWS]), changes), "fmea.xlsx", Mapping())
