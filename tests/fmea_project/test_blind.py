"""While a round is open, nothing that anyone else can fetch depends on what an expert answered."""

import io
import re
import zipfile
from unittest import mock

import pytest
from django.contrib.humanize.templatetags.humanize import NaturalTimeFormatter
from django.db import transaction
from django.utils import timezone

from tests.world import ACCESS

CSRF_TOKEN = re.compile(rb'(csrfmiddlewaretoken" value=|CSRFTOKEN"\] = )"\w+"')
# A PDF is set from the same record as the report's workbook, and the other two say nothing of a project.
READABLE = [
    route for route in ACCESS if "GET" in ACCESS[route] and route not in ("api:report-pdf", "api:schema", "api:docs")
]


def contents(reply):
    body = reply.getvalue()
    if not body.startswith(b"PK"):
        return CSRF_TOKEN.sub(b"", body)
    with zipfile.ZipFile(io.BytesIO(body)) as workbook:
        return [workbook.read(name) for name in workbook.namelist() if name.startswith("xl/")]


@pytest.mark.parametrize("reader", ["owner", "editor", "viewer"])
def test_two_different_sets_of_answers_look_the_same_to_everyone_else(world, api, web, reader):
    rest, pages = (client(getattr(world.cast, reader)) for client in (api, web))
    round = f"rounds/{world.open_round}/"

    def seen_after(value, reason, term, close=False):
        cells = [{"failure_mode": pk, "factor": key} for pk in world.rows for key in ("S", "O", "D", "RI", "C")]
        world.ask(
            "PUT", f"{round}ratings/", [cell | {"value": value, "reason": reason} for cell in cells], world.expert
        )
        world.ask("PUT", f"{round}judgments/", [{"a": "D", "b": "S", "term": term}], world.expert)
        if close:
            world.ask("POST", f"{round}close/")
        with transaction.atomic():
            run = world.ask("POST", f"{world.project}runs/", {"method": "rpn"})["result"]
            transaction.set_rollback(True)
        seen = {"a new run": run}
        for round_id in (world.open_round, earlier):
            world.round_id = round_id
            for route in READABLE:
                client = rest if route.startswith("api:") else pages
                seen[world.url(route)] = contents(client.get(world.url(route)))
        return seen

    earlier = world.round_id
    still = mock.patch("django.utils.timezone.now", return_value=timezone.now())
    with still, mock.patch.object(NaturalTimeFormatter, "string_for", return_value="a moment ago"):
        first, second = seen_after(2, "Harmless", "slight"), seen_after("VG", "Deadly", "extreme")
        assert [url for url in first if first[url] != second[url]] == []
        if reader == "owner":  # which shows that the comparison can tell
            closed = seen_after("VG", "Deadly", "extreme", close=True)
            assert closed["a new run"] != second["a new run"] and b"Deadly" in closed[f"/api/v1/{round}ratings/"]
