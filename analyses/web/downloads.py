"""Files that people save."""

import re

from django.http import HttpResponse
from django.utils.http import content_disposition_header

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# Names that Windows keeps for devices, whatever their extension.
_RESERVED = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)


def file_name(title: str, extension: str) -> str:
    """Letters, digits, hyphens and spaces only, so that any title is safe on any file system."""
    stem = " ".join(re.sub(r"[^\w-]", " ", title).split())[:60].strip(" -")
    return f"{stem if stem and not _RESERVED.fullmatch(stem) else 'FMEA'}.{extension}"


def download(content: bytes, content_type: str, title: str, extension: str) -> HttpResponse:
    disposition = content_disposition_header(True, file_name(title, extension))
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})
