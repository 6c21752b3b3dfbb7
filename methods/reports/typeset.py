"""Turns a report's JSON into a PDF, which names the fonts to install if it cannot show some of its text.

It runs as a process of its own: Typst keeps what it has set, hundreds of megabytes a report, until its process ends.
"""

import sys
import unicodedata
from collections import defaultdict
from pathlib import Path

import typst

# Typst brings Libertinus Serif, which has Latin, Greek and Cyrillic. It also tries any other font that is installed.
PREFERRED = ("Liberation Sans", "Arial", "Noto Sans", "Libertinus Serif", "Noto Sans CJK SC", "Microsoft YaHei")
CJK = "Noto Sans CJK (Debian and Ubuntu: fonts-noto-cjk)"
EMOJI = "Noto Color Emoji (Debian and Ubuntu: fonts-noto-color-emoji)"
OTHER = "the Noto Sans font for their script (Debian and Ubuntu: fonts-noto-core)"
# PDF/A forbids a missing glyph, so writing one is an exact test. Typst gives no warning otherwise.
_PROBE = b"#text(sys.inputs.sample)"


def typeset(report: str, fonts: typst.Fonts) -> bytes:
    inputs = {
        "report": report,
        "fonts": ",".join(family for family in PREFERRED if family in fonts.families()),
        "notice": _font_notice(report, fonts),
    }
    layout = Path(__file__).with_name("report.typ").read_bytes()
    return typst.compile(layout, font_paths=fonts, sys_inputs=inputs, pdf_tags=False)


def _font_notice(text: str, fonts: typst.Fonts) -> str:
    """Empty if the fonts show all of the text."""
    samples = defaultdict(list)
    for letter in sorted(set(text)):
        if letter.isprintable() and not letter.isascii():
            samples[_font_for(letter)].append(letter)
    lacking = [font for font, letters in samples.items() if not _can_show(" ".join(letters), fonts)]
    if not lacking:
        return ""
    return (
        "Some characters in this report appear as boxes, because the server has no font for them. "
        f"Install {' and '.join(lacking)} there, then make the report again. The workbook needs no font."
    )


def _font_for(letter: str) -> str:
    if unicodedata.east_asian_width(letter) not in "WFH":
        return OTHER
    return EMOJI if unicodedata.category(letter) in ("So", "Sk") and not "\u2e80" <= letter <= "\uffff" else CJK


def _can_show(sample: str, fonts: typst.Fonts) -> bool:
    try:
        typst.compile(_PROBE, font_paths=fonts, sys_inputs={"sample": sample}, pdf_standards="a-2b", timestamp=0)
    except typst.TypstError:
        return False
    return True


if __name__ == "__main__":
    sys.stdout.buffer.write(typeset(sys.stdin.buffer.read().decode(), typst.Fonts()))
