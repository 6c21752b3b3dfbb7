"""Every form of every page, with one field at a time holding something that it should not."""

import random
from html.parser import HTMLParser
from urllib.parse import parse_qsl, urljoin, urlsplit

from django.db import transaction

from tests.world import ACCESS

AWKWARD = [
    "",
    " ",
    "-1",
    "0",
    "1e999",
    "nan",
    "9" * 30,
    "2,5",
    "²",
    "a\0b",
    "x" * 3000,
    "[]",
    '{"a": 1}',
    "漢🙂",
    "../",
]
FIELDS_A_FORM, VALUES_A_FIELD = 8, 3


class Requests(HTMLParser):
    """What a page lets a browser send: its forms as they are filled in, and its links that have a query."""

    def __init__(self, url, page):
        super().__init__()
        self.url, self.found, self.fields, self.select = url, [], {}, None
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in ("form", "a"):
            target = urlsplit(urljoin(self.url, given.get("action") or given.get("href") or ""))
            fields = dict(parse_qsl(target.query))
            self.fields = fields if tag == "form" else self.fields
            if not target.netloc:
                self.found.append((given.get("method", "get").lower(), target.path, fields))
        elif tag == "option" and (self.fields.get(self.select) == "" or "selected" in given):
            self.fields[self.select] = given.get("value") or ""
        elif (
            tag in ("input", "select", "textarea") and given.get("name", "csrfmiddlewaretoken") != "csrfmiddlewaretoken"
        ):
            self.select = given["name"]
            if given.get("type") not in ("checkbox", "radio") or "checked" in given:
                self.fields[given["name"]] = given.get("value") or (
                    "1" if "required" in given and tag != "select" else ""
                )


def test_no_value_in_a_form_or_an_address_causes_a_fault(world, web, settings):
    settings.USER_RATE_LIMIT = 10**9
    world.open_everything_to_the_owner()
    owner, draw, requests, faults = web(world.cast.owner), random.Random(1), {}, []
    owner.raise_request_exception = False
    for url in (world.url(route) for route in ACCESS if "GET" in ACCESS[route] and not route.startswith("api:")):
        for method, path, fields in Requests(url, owner.get(url).getvalue().decode()).found:
            if fields and not path.startswith("/api/"):
                requests.setdefault(
                    (method, "".join(c for c in path if not c.isdigit()), *sorted(fields)), (path, fields)
                )
    for (method, *_), (path, fields) in requests.items():
        for name in draw.sample(sorted(fields), min(len(fields), FIELDS_A_FORM)):
            for value in draw.sample(AWKWARD, VALUES_A_FIELD):
                with transaction.atomic():
                    reply = getattr(owner, method)(path, fields | {name: value})
                    transaction.set_rollback(True)
                if reply.status_code >= 500:
                    faults.append(
                        f"{method} {path} {name}={value[:30]!r}: {reply.exc_info and reply.exc_info[1]!r:.200}"
                    )
    assert len(requests) > 40
    assert not faults, "\n".join(faults)
