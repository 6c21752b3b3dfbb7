"""Input far beyond each limit, sent to a server that has little memory and little processor time."""

import io
import json
import zipfile

import pytest

from tests.installation import Installation

resource = pytest.importorskip("resource", reason="Only Unix can cap a process.")

MEGABYTE = 2**20
JSON = {"Content-Type": "application/json"}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (1024 * MEGABYTE,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def inflating_workbook():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", "<workbook/>")
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(1200):
                sheet.write(b" " * MEGABYTE)
    return packed.getvalue()


def test_each_limit_is_refused_by_name_and_nothing_is_saved(tmp_path):
    header = b"Failure mode,S,O,D\n"
    files = [
        ("20 MB", "a.csv", b"x" * 60 * MEGABYTE),
        ("200 MB", "a.xlsx", inflating_workbook()),
        ("20,000", "a.csv", header + b"Leak,1,2,3\n" * 1_500_000),
        ("1,000 columns", "a.csv", header + b"x," * 5_000_000),
        ("32,767", "a.csv", header + b"x" * 15 * MEGABYTE + b",1,2,3"),
    ]
    empties = ",".join(["{}"] * 250_000)
    bodies = [
        ("10 MB", "POST", "projects/", json.dumps({"name": "x" * 15 * MEGABYTE})),
        ("20 levels", "POST", "projects/", "[" * 250_000 + "]" * 250_000),
        ("300,000", "POST", "projects/", json.dumps([{}] * 2_500_000)),
        ("20000", "PUT", "rounds/1/ratings/", f"[{empties}]"),
        ("200000", "POST", "projects/1/worksheet/edits/", f'{{"cells": [{empties}]}}'),
        ("20000", "POST", "projects/1/rounds/", json.dumps({"failure_modes": [1] * 3_000_000})),
        ("30", "POST", "projects/1/factors/", f'{{"key": "C", "name": "Cost", "scale": {{"levels": [{empties}]}}}}'),
        ("20000", "POST", "projects/1/failure-history/", f'{{"period": "May", "counts": [{empties}]}}'),
        ("10000000", "POST", "projects/1/runs/", json.dumps({"method": "prism", "simulation": {"draws": 10**15}})),
    ]
    # OpenBLAS reserves memory for every core that it finds.
    with Installation(tmp_path, OPENBLAS_NUM_THREADS="1") as installation:
        owner = installation.add_user("owner")
        installation.serve(preexec_fn=capped)
        owner.post("projects/", json={"name": "Capped", "example": "blood-transfusion"})
        owner.post("projects/1/experts/", json={"username": "owner"})
        owner.post("projects/1/rounds/", json={})
        before = owner.get("projects/1/changes/").json()
        replies = [(limit, owner.post("projects/1/imports/", files={"file": tuple(file)})) for limit, *file in files]
        replies += [
            (limit, owner.request(method, path, data=body, headers=JSON)) for limit, method, path, body in bodies
        ]
        assert [
            (reply.url, reply.status_code, reply.text[:200])
            for limit, reply in replies
            if reply.status_code not in (400, 413) or limit.replace(",", "") not in reply.text[:1000].replace(",", "")
        ] == []
        assert owner.get("projects/1/changes/").json() == before
