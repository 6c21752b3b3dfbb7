"""How much the reader takes on. docs/importing.md lists the same figures."""

MEGABYTE = 1024 * 1024

MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 200 * MEGABYTE
MAX_ROWS = 20_000
MAX_SHEETS = 200
MAX_CELL_LENGTH = 32_767
MAX_CHARACTERS = 60_000_000

# A sheet may reach further than its failure modes do: title blocks, filler rows and second actions take lines too.
MAX_LINES = 100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 4_000_000

WORKBOOK_MEMORY = 768 * MEGABYTE
WORKBOOK_SECONDS = 60

TOO_MANY_ROWS = f"The sheet has more than {MAX_ROWS:,} rows, which is the limit. Split it into several files."


def size_refusal(lines: int, columns: int) -> str:
    """Why a sheet of this extent is not read, or nothing."""
    if columns > MAX_COLUMNS:
        return f"The sheet has more than {MAX_COLUMNS:,} columns, which is the limit."
    if lines > MAX_LINES:
        return TOO_MANY_ROWS
    if lines * columns > MAX_CELLS:
        return f"The sheet spans more than {MAX_CELLS:,} cells, which is the limit."
    return ""
