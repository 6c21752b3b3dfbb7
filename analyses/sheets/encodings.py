"""Bytes to text: a byte-order mark, then UTF-8, then the code page in which the headers make sense."""

import codecs
import re

from analyses.sheets.values import Layout, SheetError
from analyses.sheets.vocabulary import count_accented_phrases

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What spreadsheets save in the languages of the vocabulary, on Windows, macOS and DOS. The likeliest comes first.
CODE_PAGES = ("cp1252", "gb18030", "cp950", "mac_roman", "cp850")
SAMPLE_BYTES = 200_000
# Signs that Western text read as cp1252 is something else: rare characters, long runs, symbols inside a word.
NOT_WESTERN = re.compile(
    r"[^\x00-\x7fÀ-ÏÑ-ÖØ-Üß-ïñ-öø-üœŒ€£§©®™°±²³µ·×÷¼½¾¿¡ªº«»‘’“”„–—…•‰´\xa0]|[^\x00-\x7f]{4}"
    r"|[a-z][£§©±²³¹¼½¾¿¡·÷‰•„][a-z]|[a-z][À-ÏÑ-ÖÙ-Ü]|[a-z][øìù][a-z]"
)
UTF8_SEQUENCE = re.compile(rb"[\xc2\xc3][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}")


def decode(data: bytes, chosen: str | None) -> tuple[str, str, list[str]]:
    """The text, its encoding, and a warning if that is a guess."""
    marked = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding := chosen or marked or _unmarked_utf16(data):
        try:
            return data.decode(encoding), encoding, []
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            message = f"Line {line} is not {encoding} text. Choose another encoding, or save the file again."
            raise SheetError(message, Layout(encoding=encoding)) from None
    try:
        return data.decode("utf-8"), "utf-8", []
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    encoding, sure = _code_page(data[:SAMPLE_BYTES])
    text = data.decode(encoding, "replace")
    if sure and "\ufffd" not in text:
        return text, encoding, []
    warning = (
        f"The file does not say how its text is encoded, and line {line} is not UTF-8. It was read as {encoding}: "
        "if accents or characters look wrong, choose another encoding."
    )
    return text, encoding, [warning]


def _unmarked_utf16(data: bytes) -> str | None:
    sample = data[:4000]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 20 and min(even, odd) < max(even, odd) / 4 and len(data) % 2 == 0:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(sample: bytes) -> tuple[str, bool]:
    """The likeliest encoding, and whether the evidence settles it."""
    if len(UTF8_SEQUENCE.findall(sample)) > 2 * sample.decode("utf-8", "replace").count("\ufffd"):
        return "utf-8", False
    recognised = {name: count_accented_phrases(sample[:20_000].decode(name, "replace")) for name in CODE_PAGES}
    best = max(recognised, key=lambda name: recognised[name])
    if recognised[best]:
        return best, True
    if not NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return "cp1252", True
    if "\ufffd" not in sample.decode("gb2312", "replace")[:-1]:
        return "gb18030", False

    from charset_normalizer import from_bytes

    guess = from_bytes(sample, cp_isolation=[*CODE_PAGES, "cp1250", "cp1251", "cp1254", "cp932", "cp949"]).best()
    return guess.encoding if guess else "cp1252", False
