"""The secret key that an installation generates for itself."""

import contextlib
import os
import secrets
import tempfile
from pathlib import Path


def stored_secret_key(folder: Path) -> str:
    file = folder / "secret_key"
    if not file.exists():
        _create(file)
    return file.read_text(encoding="ascii").strip()


def _create(file: Path) -> None:
    handle, name = tempfile.mkstemp(dir=file.parent)
    draft = Path(name)
    try:
        with os.fdopen(handle, "w", encoding="ascii") as stream:
            stream.write(secrets.token_urlsafe(50))
        # A link appears whole and never replaces a file, so processes that start together share one key.
        with contextlib.suppress(FileExistsError):
            os.link(draft, file)
    except OSError:
        if not file.exists() and draft.stat().st_size:  # a file system without links
            draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)
