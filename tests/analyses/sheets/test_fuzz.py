"""Whatever the bytes, the reader gives a sound Sheet or a SheetError. FUZZ_EXAMPLES lengthens the run."""

import os
from contextlib import suppress

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from analyses.sheets import Mapping, SheetError, read_counts, read_sheet
from tests.analyses.sheets.files import SAMPLES, TEXT, repacked

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 150))
HEADERS = ["Failure mode", "S", "O", "D", "RPN", "ID", "Expert", "Weight", "Cause", "Item", "Action", "Due", "Status"]
HEADERS += ["RI", "New S", "S (1-5)", "S_E1", "Owner / deadline", "X [K] (0-3)", "X [K] after action", "Week", "Count"]
VALUES = ["", "", "1", "7", "10", "0", "44", "0.5", "1e308", "-1", "30%", "VG", "E1", "Total", "ditto", "#REF!", "²"]
VALUES += ["31.02.2027", "03/04/27", "45000", "1 - fatal", "Leak", '"', "\x00", "٣"]
cells = st.sampled_from(VALUES) | st.sampled_from(HEADERS) | st.text(max_size=4)
edits = st.lists(st.tuples(st.integers(0, 99_999), st.integers(0, 8), st.binary(max_size=4)), min_size=1, max_size=4)
mappings = st.builds(
    Mapping,
    header_row=st.none() | st.integers(1, 3),
    columns=st.dictionaries(
        st.sampled_from("ABCDE"), st.sampled_from(["name", "S", "after:O", "expert", "rpn"]), max_size=1
    ),
    scale=st.sampled_from([None, None, 5, "0-100"]),
    reverse=st.sampled_from([(), ("S",)]),
    panel=st.booleans(),
)


def fuzz(examples):
    return settings(
        max_examples=examples, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
    )


def edited(data, changes):
    for position, length, replacement in changes:
        at = position * 7919 % (len(data) + 1)
        data = data[:at] + replacement + data[at + length :]
    return data


def assert_sound_or_refused(data, mapping=None):
    with suppress(SheetError):
        assert all(min(history.counts.values()) >= 0 for history in read_counts(data, "fuzz", mapping).histories)
    try:
        sheet = read_sheet(data, "fuzz", mapping)
    except SheetError as refusal:
        assert str(refusal)
        return
    scales = {factor.key: factor.scale for factor in sheet.factors}
    assert len({row.code for row in sheet.rows}) == len(sheet.rows)
    for row in sheet.rows:
        assert row.name and "\x00" not in row.name
        for ratings in (row.ratings, *row.opinions.values(), *(action.ratings for action in row.actions)):
            assert all(scales[key].parse(value) == value for key, value in ratings.items())


@fuzz(EXAMPLES)
@given(st.lists(st.sampled_from(HEADERS), max_size=7), st.lists(st.lists(cells, max_size=11), max_size=6), mappings)
def test_tables_of_likely_cells(headers, rows, mapping):
    lines = [HEADERS[:4] + headers, *rows]
    assert_sound_or_refused("\n".join(map(",".join, lines)).encode(), mapping)


@fuzz(EXAMPLES)
@given(st.sampled_from([TEXT.encode(), *(path.read_bytes() for path in sorted(SAMPLES.glob("*.[ct][sx][vt]")))]), edits)
def test_damaged_text(data, changes):
    assert_sound_or_refused(edited(data, changes))


@fuzz(EXAMPLES // 15)
@given(st.sampled_from(["merged-blocks.xlsx", "merged-blocks.ods", "classic-form.xls"]), edits)
def test_damaged_workbooks(name, changes):
    data = (SAMPLES / name).read_bytes()
    if not name.endswith(".xls"):
        part = "content.xml" if name.endswith(".ods") else "xl/worksheets/sheet1.xml"
        assert_sound_or_refused(repacked(data, {part: lambda xml: edited(xml, changes)}))
    else:
        assert_sound_or_refused(edited(data, [(at, len(new), new) for at, _, new in changes]))
