"""An import that is killed, or that fills the disk, leaves all of its rows or none."""

import resource
import shutil
import sqlite3
import subprocess
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
import requests

from tests.fixtures.make_backup import ask
from tests.installation import FMEA, Installation, wait_for

ROWS = 6000
ROOM = 2 * 2**20
SHEET = "Code,Failure mode,Effect,S,O,D\n" + "".join(
    f"X{n},Invented failure mode {n},{'Invented effect. ' * 30},{n % 10 + 1},3,4\n" for n in range(ROWS)
)
# In a mount namespace of its own, the small disk goes away with the server.
PRIVATELY = ["unshare", "--map-root-user", "--mount"]
MOUNT = f'mount -t tmpfs -o size={ROOM} tmpfs "$0"'


def upload(owner, project):
    return owner.post(project + "imports/", files={"file": ("sheet.csv", SHEET)})


def holdings(owner, project):
    return [ask(owner, "GET", project + part)["count"] for part in ("failure-modes/", "changes/")]


def new_project(owner):
    return f"projects/{ask(owner, 'POST', 'projects/', {'name': 'Invented'})['id']}/"


def bytes_written(installation):
    """Uncommitted rows take room too."""
    if not installation.env["DATABASE_URL"]:
        return (installation.folder / "data/fmea.sqlite3-wal").stat().st_size
    import psycopg

    with psycopg.connect(installation.env["DATABASE_URL"]) as database:
        return database.execute("SELECT pg_relation_size('analyses_failuremode')").fetchone()[0]


def test_killing_the_server_during_an_import_leaves_all_or_nothing(database_url, tmp_path):
    with Installation(tmp_path, DATABASE_URL=database_url) as installation, ThreadPoolExecutor(1) as pool:
        owner = installation.add_user("owner")
        server = installation.serve()
        project = new_project(owner)
        nothing, size = holdings(owner, project), bytes_written(installation)
        sent = pool.submit(upload, owner, project)
        wait_for(lambda: bytes_written(installation) > size + 2**19 or sent.done(), "the import to start writing")
        server.kill()
        server.wait()
        assert isinstance(sent.exception(), requests.RequestException) or sent.result().status_code == 201
        installation.serve()
        everything = [ROWS, nothing[1] + ROWS + 1]
        assert holdings(owner, project) in (nothing, everything)
        assert upload(owner, project).status_code == 201
        assert holdings(owner, project) == everything


def can_mount(folder):
    probe = [*PRIVATELY, "sh", "-c", MOUNT, folder]
    return shutil.which("unshare") and subprocess.run(probe, capture_output=True).returncode == 0


def limit_file_size():
    resource.setrlimit(resource.RLIMIT_FSIZE, (ROOM, ROOM))


@pytest.mark.parametrize("disk", ["small-where-mountable", "file-size-limit"])
def test_a_full_disk_saves_nothing_and_says_so(disk, installation):
    owner, data = installation.add_user("owner"), installation.folder / "data"
    if mounted := disk != "file-size-limit" and can_mount(data):
        shutil.copytree(data, installation.folder / "seed")
        installation.command = [*PRIVATELY, "sh", "-c", f'{MOUNT} && cp seed/* "$0" && exec "$@"', str(data), *FMEA]
    server = installation.serve(preexec_fn=None if mounted else limit_file_size)
    project = new_project(owner)
    nothing = holdings(owner, project)
    # The upload itself must fit, since the server keeps a large one in a file.
    reply = owner.post(project + "imports/", files={"file": ("sheet.csv", SHEET[: SHEET.index("\nX3000,")])})
    assert reply.status_code == 507, installation.log.read_text()
    assert "disk is full" in reply.json()["detail"]
    assert holdings(owner, project) == nothing
    ask(owner, "POST", project + "failure-modes/", {"name": "A small change still fits"})
    assert holdings(owner, project)[0] == 1
    with closing(sqlite3.connect(data / "fmea.sqlite3")) as database:
        assert mounted or database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert server.poll() is None


def test_a_backup_that_fills_the_disk_keeps_the_last_one(installation):
    installation.add_user("owner")
    installation.run("backup", "backup.zip")
    last = (installation.folder / "backup.zip").read_bytes()
    noise = "from secrets import token_hex as t; from analyses.models import Project as P; "
    installation.run("shell", "-c", f"{noise}P.objects.create(name='Invented', description=t({ROOM}))")
    done = installation.run("backup", "backup.zip", check=False, preexec_fn=limit_file_size)
    assert done.returncode == 2
    assert "File too large. No backup was written." in done.stderr
    assert (installation.folder / "backup.zip").read_bytes() == last
    assert not list(installation.folder.glob(".*.part"))
