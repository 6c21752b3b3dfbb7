"""A project with one of everything, all invented, and the address of every route in it."""

import tomllib
from functools import cache
from pathlib import Path
from unittest import mock
from urllib.parse import urlencode

from django.contrib.auth.tokens import default_token_generator
from django.urls import get_resolver, reverse
from django.utils.http import urlsafe_base64_encode

from analyses.builtin_scales import builtin_scale
from experts.services.accounts import setup_key, update_user
from methods.engines.repairability import GRADES
from methods.jobs.work import work_on
from methods.models import Run
from tests.support import MARKUP

_DECLARED = tomllib.loads(Path(__file__).with_name("access.toml").read_text(encoding="utf-8"))
ACCESS = _DECLARED["pages"] | {f"api:{name}": methods for name, methods in _DECLARED["api"].items()}
# Routes that need a query before they have anything to show.
QUERIES = {
    "why": {"code": "code"},
    "run-why": {"code": "code"},
    "api:explanation": {"code": "code"},
    "revision-differences": {"from": "revision_id"},
}
# Routes that need another object than the usual one of its kind.
OTHER_OBJECTS = {
    "open_round": ("rate", "importance", "close-round", "close", "ratings", "judgments"),
    "simulation": ("simulation", "simulation-csv"),
    "deleted_row": ("restore-failure-mode", "restore"),
    "own_factor": ("remove-factor",),
}


@cache
def all_routes():
    """The names of each route's arguments, by the route's name."""
    return _routes(get_resolver().url_patterns, "")


def _routes(patterns, namespace):
    found = {}
    for route in patterns:
        if hasattr(route, "url_patterns"):
            found |= _routes(route.url_patterns, f"{route.namespace}:" if route.namespace else namespace)
        else:
            assert namespace + route.name not in found, f"Two routes are named {route.name}."
            found[namespace + route.name] = list(route.pattern.converters)
    return found


class World:
    """Filled over REST. Every name and text that a user can give holds `text`."""

    def __init__(self, cast, api, text=MARKUP):
        self.cast, self.text, self.owner, self.expert = cast, text, api(cast.owner), api(cast.expert)
        for person in (cast.owner, cast.expert):
            self.ask("PATCH", "me/", {"first_name": text, "last_name": person.username}, api(person))
        details = dict.fromkeys(("name", "reference", "description"), text)
        self.project_id = self.create("projects/", details)
        self.project = f"projects/{self.project_id}/"
        for role in ("editor", "expert", "viewer"):
            self.member_id = self.create(f"{self.project}members/", {"username": role, "role": role})
        self._set_up_factors()
        self._fill_worksheet()
        self._hold_rounds(api(cast.editor))
        self._rank()
        self.revision_id = self.create(f"{self.project}revisions/", {"name": text, "note": text})
        self.ask("PATCH", f"failure-modes/{self.failure_mode_id}/", {"cause": f"{text} again"})
        invitation = self.ask("POST", f"{self.project}invitations/", {})
        self.invitation_id, self.secret = invitation["id"], invitation["token"]
        self.token_id = self.create("tokens/", {"name": text})
        self.user_id, self.key = cast.viewer.pk, setup_key()
        self.uidb64 = urlsafe_base64_encode(str(cast.viewer.pk).encode())
        self.token = default_token_generator.make_token(cast.viewer)

    def ask(self, method, path, body=None, client=None):
        reply = getattr(client or self.owner, method.lower())(f"/api/v1/{path}", body)
        assert reply.status_code < 300, f"{method} {path}: {reply.text}"
        return reply.json() if reply.content else None

    def create(self, path, body):
        return self.ask("POST", path, body)["id"]

    def open_everything_to_the_owner(self):
        update_user(self.cast.owner, is_superuser=True)
        self.create(f"{self.project}experts/", {"username": "owner"})

    def id_for(self, route, argument):
        other = (kind for kind, names in OTHER_OBJECTS.items() if route.removeprefix("api:") in names)
        return getattr(self, next(other, argument))

    def url(self, name):
        path = reverse(name, args=[self.id_for(name, argument) for argument in all_routes()[name]])
        query = {field: getattr(self, kind) for field, kind in QUERIES.get(name, {}).items()}
        return f"{path}?{urlencode(query)}" if query else path

    def _set_up_factors(self):
        scale = builtin_scale("ten", "S").to_json() | {"kind": "custom"}
        scale["levels"][8] |= {"label": self.text, "criteria": self.text}
        self.factor_id = self.ask("GET", f"{self.project}factors/")["results"][0]["id"]
        self.ask("PATCH", f"factors/{self.factor_id}/", {"name": self.text, "scale": scale})
        self.create(f"{self.project}factors/", {"key": "RI"})
        self.own_factor = self.create(f"{self.project}factors/", {"key": "C", "name": f"Cost {self.text}"})

    def _fill_worksheet(self):
        columns = ("item", "function", "name", "effect", "cause", "prevention", "detection_controls")
        values = dict.fromkeys(columns, self.text) | {"extra": {self.text: self.text}}
        table = [
            (9, 6, 7, 3, 4),
            (10, 1, 8, 5, 5),
            (4, 5, 3, 7, 2),
            (9, 1, 2, 9, 9),
            (7, 4, None, 1, 1),
            (1, 1, 1, 1, 1),
        ]
        self.rows = []
        for n, ratings in enumerate(table):
            own = {
                "code": f"{self.text[:90]}{n}",
                "ratings": dict(zip(("S", "O", "D", "RI", "C"), ratings, strict=True)),
            }
            self.rows.append(self.create(f"{self.project}failure-modes/", values | own))
        self.failure_mode_id, self.deleted_row, self.code = self.rows[0], self.rows.pop(), f"{self.text[:90]}0"
        self.ask("DELETE", f"failure-modes/{self.deleted_row}/")
        row = f"failure-modes/{self.failure_mode_id}/"
        self.ask("PUT", f"{row}repairability/", {"grades": {grade.key: 3 for grade in GRADES}})
        self.ask(
            "PUT",
            f"{row}failure-counts/",
            {"counts": [{"period": f"{self.text}{n}", "count": n + 3} for n in range(3)]},
        )
        action = dict.fromkeys(("description", "owner", "evidence"), self.text) | {"due_date": "2020-02-29"}
        self.create(f"{row}actions/", action | {"owner": "owner"})
        self.action_id = self.create(f"{row}actions/", action | {"status": "done", "ratings_after": {"O": 2}})

    def _hold_rounds(self, editor):
        self.expert_id = self.create(f"{self.project}experts/", {"username": "editor", "name": f"Editor {self.text}"})
        self.round_id = self.create(f"{self.project}rounds/", {"name": self.text})
        round = f"rounds/{self.round_id}/"
        for client, value in ((self.expert, 9), (editor, "P")):
            cells = [{"failure_mode": pk, "factor": key, "value": value} for pk in self.rows[:4] for key in "SOD"]
            self.ask("PUT", f"{round}ratings/", [cell | {"reason": self.text} for cell in cells], client)
            self.ask("PUT", f"{round}judgments/", [{"a": "S", "b": "O", "term": "strong"}], client)
        self.ask("POST", f"{round}close/")
        self.create(f"{round}agreements/", cells[0] | {"value": 9, "reason": self.text})
        self.open_round = self.create(f"{self.project}rounds/", {"name": self.text, "shows_previous": True})

    def _rank(self):
        self.run_id = self.create(f"{self.project}runs/", {"method": "electre"})
        with mock.patch("methods.jobs.queue.send"):  # worked off here, so that no thread outlives the test
            self.simulation = self.create(
                f"{self.project}runs/", {"method": "prism", "simulation": {"draws": 200, "seed": 1}}
            )
            while Run.objects.unfinished().filter(pk=self.simulation).exists():
                work_on(self.simulation)
