"""The product's settings in a scratch folder. FMEA_TEST_DATABASE_URL runs the suite on PostgreSQL."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

SCRATCH = Path(tempfile.mkdtemp(prefix="fmea-tests-"))
atexit.register(shutil.rmtree, SCRATCH, ignore_errors=True)

# Whatever the shell holds, a test must never reach a real installation.
for name in [name for name in os.environ if name.startswith("FMEA_") and not name.startswith("FMEA_TEST_")]:
    del os.environ[name]
os.environ |= {"FMEA_DATA_DIR": str(SCRATCH), "REDIS_URL": "", "EMAIL_URL": ""}
os.environ["DATABASE_URL"] = os.environ.get("FMEA_TEST_DATABASE_URL", "")

from fmea_project.settings import *  # noqa: E402, F403
from fmea_project.settings import DATABASES  # noqa: E402

# A file rather than memory, so that threads lock it as they do in production.
_test_name = f"test_fmea_{os.getpid()}" if os.environ["DATABASE_URL"] else str(SCRATCH / "test.sqlite3")
DATABASES["default"] |= {"TEST": {"NAME": _test_name}, "CONN_MAX_AGE": 0}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # spares each test client a scan of every static file
