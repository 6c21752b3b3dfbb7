import json
import os
import shutil
import threading
import zipfile
from importlib.metadata import version
from pathlib import Path

import pytest

import analyses.migrations
from tests.fixtures.make_backup import BACKUPS, ask, finished, tables_in
from tests.installation import Installation, wait_for

FIXTURES = sorted(BACKUPS.glob("*.zip"))
CURRENT = BACKUPS / f"{version('fmea-workbench')}.zip"


def assert_holds(actual, expected, where):
    """A later version may add fields, and must keep the others."""
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert key in actual, f"{where} lacks {key}"
            assert_holds(actual[key], value, f"{where}.{key}")
    elif isinstance(expected, list):
        assert len(actual) == len(expected), where
        for position, pair in enumerate(zip(actual, expected, strict=True)):
            assert_holds(*pair, f"{where}[{position}]")
    else:
        assert actual == expected, where


def contents(installation):
    installation.run("backup", "contents.zip")
    return tables_in(installation.folder / "contents.zip")


def refusal(installation, *arguments):
    done = installation.run(*arguments, check=False)
    assert done.returncode == 2, done.stderr
    assert "Traceback" not in done.stderr
    return done.stderr


def rewritten(target, member, change):
    """The current fixture with one member changed, and checksums that fit."""
    with zipfile.ZipFile(CURRENT) as source, zipfile.ZipFile(target, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, change(source.read(name)) if name == member else source.read(name))
    return target


@pytest.mark.parametrize("backup", FIXTURES, ids=lambda path: path.stem)
def test_every_released_backup_opens_and_answers_as_it_did(backup, database_url, tmp_path):
    expected = json.loads(backup.with_suffix(".json").read_text())
    with Installation(tmp_path, DATABASE_URL=database_url) as installation:
        assert "Restored 3 projects and 2 users" in installation.run("restore", backup).stdout
        installation.serve()
        owner = installation.client(expected["token"])
        for path, reply in expected["replies"].items():
            assert_holds(ask(owner, "GET", path), reply, path)
        changes = expected["changes"]["oldest_first"]
        assert_holds(ask(owner, "GET", expected["changes"]["path"])["results"][::-1][: len(changes)], changes, "log")
        assert finished(owner, expected["interrupted_run"])["status"] == "done"
        # New rows must not collide with restored ids.
        assert ask(owner, "POST", "projects/", {"name": "New", "example": "clutch"})["id"] == 4


def test_every_value_survives_sqlite_to_postgresql_and_back(postgres_url, tmp_path):
    with Installation(tmp_path / "a") as first, Installation(tmp_path / "b", DATABASE_URL=postgres_url) as second:
        first.run("restore", CURRENT)
        original = contents(first)
        second.run("migrate")  # started once and never used
        second.run("restore", first.folder / "contents.zip")
        assert contents(second) == original
        with Installation(tmp_path / "c") as third:
            third.run("migrate")
            third.run("restore", second.folder / "contents.zip")
            assert contents(third) == original
    stored = tables_in(CURRENT)
    assert [row["at"] for row in original["analyses.change"]] == [row["at"] for row in stored["analyses.change"]]
    assert any(row["at"][19] == "." and row["at"][23:26] != "000" for row in original["analyses.change"])
    assert any(row["tally"] for row in original["methods.part"])


def test_a_backup_taken_while_people_write_shows_one_moment(database_url, tmp_path):
    with Installation(tmp_path, DATABASE_URL=database_url) as installation:
        owner = installation.add_user("owner")
        installation.serve()
        rows = f"projects/{ask(owner, 'POST', 'projects/', {'name': 'Busy'})['id']}/failure-modes/"
        statuses, stop = [], threading.Event()

        def write():
            while not stop.is_set() and len(statuses) < 5000:
                statuses.append(owner.post(rows, json={"name": "Invented"}).status_code)

        writer = threading.Thread(target=write)
        writer.start()
        try:
            wait_for(lambda: statuses, "the first row")
            tables = contents(installation)
        finally:
            stop.set()
            writer.join()
    assert set(statuses) == {201}
    logged = {row["failure_mode_id"] for row in tables["analyses.change"] if row["event"] == "failure_mode.created"}
    assert logged == {row["id"] for row in tables["analyses.failuremode"]}
    assert tables["analyses.project"][0]["data_version"] == len(logged) + 1 > 1
    assert os.name == "nt" or (tmp_path / "contents.zip").stat().st_mode & 0o777 == 0o600


LATER_MIGRATION = """
from django.db import migrations, models

def shout(apps, editor):
    apps.get_model("analyses", "Project").objects.update(shouted=models.functions.Upper("title"))

class Migration(migrations.Migration):
    dependencies = [("analyses", "{last}")]
    operations = [
        migrations.RenameField("project", "name", "title"),
        migrations.AddField("project", "shouted", models.TextField(default="")),
        migrations.RunPython(shout),
        migrations.AddField("project", "archived", models.BooleanField(default=False)),
    ]
"""


def test_a_later_version_migrates_the_backup_and_its_own_is_refused_here(database_url, installation, tmp_path):
    folder = Path(shutil.copytree(Path(analyses.migrations.__file__).parent, tmp_path / "later_migrations"))
    (folder / "9999_later.py").write_text(LATER_MIGRATION.format(last=max(folder.glob("0*.py")).stem))
    settings = "from fmea_project.settings import *\nMIGRATION_MODULES = {'analyses': 'later_migrations'}\n"
    (tmp_path / "later_settings.py").write_text(settings)
    options = {"DJANGO_SETTINGS_MODULE": "later_settings", "PYTHONPATH": str(tmp_path), "DATABASE_URL": database_url}
    with Installation(tmp_path / "later", **options) as later:
        later.run("migrate", "--skip-checks")  # its empty tables are newer than the backup's
        later.run("restore", CURRENT)
        projects = contents(later)["analyses.project"]
    assert (projects[0]["title"], projects[0]["shouted"]) == ("clutch", "CLUTCH")
    assert "newer FMEA Workbench" in refusal(installation, "restore", later.folder / "contents.zip")
    assert not (installation.folder / "data/fmea.sqlite3").exists()


def test_a_damaged_file_is_refused_before_the_database_is_touched(installation, tmp_path):
    whole = CURRENT.read_bytes()
    with zipfile.ZipFile(CURRENT) as archive:
        inside = archive.getinfo("tables/analyses.change.jsonl").header_offset + 500
    damaged = {
        "cut": whole[: len(whole) // 2],
        "flipped": whole[:inside] + bytes([whole[inside] ^ 1]) + whole[inside + 1 :],
        "text": b"code,name\n",
    }
    for name, data in damaged.items():
        (tmp_path / name).write_bytes(data)
    rewritten(tmp_path / "row-lost", "tables/experts.rating.jsonl", lambda data: data.split(b"\n", 1)[1])
    for name in (*damaged, "row-lost"):
        assert "is damaged" in refusal(installation, "restore", tmp_path / name), name
    assert "No such file" in refusal(installation, "restore", tmp_path / "absent")
    assert not (installation.folder / "data/fmea.sqlite3").exists()


def test_a_restore_that_fails_late_or_finds_data_changes_nothing(database_url, tmp_path):
    orphans = rewritten(tmp_path / "orphans", "tables/experts.user.jsonl", lambda data: data.replace(b"[2,", b"[9,"))
    with Installation(tmp_path / "installation", DATABASE_URL=database_url) as installation:
        assert "this database refuses" in refusal(installation, "restore", orphans)
        assert "no installation to back up" in refusal(installation, "backup", "nothing.zip")
        installation.add_user("owner")
        before = contents(installation)
        assert "already holds users or projects" in refusal(installation, "restore", CURRENT)
        assert contents(installation) == before


def test_a_backup_replaces_nothing_but_a_backup(installation):
    (notes := installation.folder / "notes.txt").write_text("Keep me")
    assert "is not a backup" in refusal(installation, "backup", notes)
    assert notes.read_text() == "Keep me"
